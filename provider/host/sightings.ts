// Parses what the host's tools print about one path, account or record.
import type { Entry, Ownership, PathRecord } from "../plan/index.js";
import { showPath } from "../plan/index.js";

const fileTypes: Record<number, string> = { 1: "FIFO", 2: "character device", 6: "block device", 12: "socket" };
const folderType = 4;

export function parseId(text: string): Ownership | undefined {
  const [, uid, owner = uid, gid, group = gid] = /^uid=(\d+)(?:\((.*?)\))? gid=(\d+)(?:\((.*?)\))?/.exec(text) ?? [];
  return uid === undefined ? undefined : { uid: Number(uid), gid: Number(gid), owner, group };
}

/** Each record is a line that starts with its location, so a damaged one does not spoil the next. */
export function parseRecords(joined: string): Map<string, { record: PathRecord; text: string }> {
  const records = new Map<string, { record: PathRecord; text: string }>();
  for (const piece of joined.split(/(?=\{"location":)/)) {
    const text = piece.slice(0, piece.indexOf("\n") + 1);
    try {
      const { location, ...record } = JSON.parse(text);
      records.set(location, { record, text });
    } catch {
      // The caller misses it, and knows its name.
    }
  }
  return records;
}

export function entryOf(kind: string, stat: string, detail: string): Entry {
  if (kind === "link") return { kind: "link", target: detail };
  const [size, hexMode, uid, gid, , , owner, group] = stat.split(":");
  const mode = Number.parseInt(hexMode, 16);
  if (kind === "other") {
    const type = mode >> 12;
    return type === folderType
      ? { kind: "folder" }
      : { kind: "special", description: fileTypes[type] ?? "special file" };
  }
  const ownership = { uid: Number(uid), gid: Number(gid), owner: nameOrId(owner, uid), group: nameOrId(group, gid) };
  return { kind: "file", sha256: detail, size: Number(size), mode: mode & 0o7777, ...ownership };
}

export function obstacleOf(
  kind: string,
  folder: string,
  location: string,
  stat?: string,
  detail?: string,
): string | undefined {
  if (kind === "closed") return `cannot enter ${showPath(folder)}: permission denied. Use sudo, or a user who can.`;
  if (kind === "blocked") return `${showPath(folder)} is not a folder. Move it away, or choose another path.`;
  if (kind === "unreadable") return "cannot read it: permission denied. Use sudo, or a user who can.";
  if (kind === "displaced") return "a folder above it has become a link. Put the folder back.";
  if (location.includes("\ufffd")) return "it leads to a name that is not UTF-8. Choose another path.";
  if (kind === "regular" && !(/^[0-9a-f]{64}$/.test(detail ?? "") && /^\d+:[0-9a-f]+(:\d+){4}:/i.test(stat ?? ""))) {
    return "stat or sha256sum gave an answer that makes no sense. Check that they work on this host.";
  }
  return undefined;
}

/** A folder that exists. */
export interface FolderSighting {
  /** Its device and inode. */
  identity: string;
  /** The group that it gives new files, if it is setgid. */
  group?: Pick<Ownership, "gid" | "group">;
}

export function folderOf(stat: string): FolderSighting {
  const [, hexMode, , gid, , inode, , group, device] = stat.split(":");
  const isSetgid = (Number.parseInt(hexMode, 16) & 0o2000) !== 0;
  return {
    identity: `${device}:${inode}`,
    group: isSetgid ? { gid: Number(gid), group: nameOrId(group, gid) } : undefined,
  };
}

function nameOrId(name: string, id: string): string {
  return /^(UNKNOWN|\(\d+\))$/.test(name) ? id : name;
}
