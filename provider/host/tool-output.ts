// Parses what the host's tools print about one path, account or record.
import type { Entry, Ownership, PathRecord } from "../plan/index.js";
import { showPath } from "../plan/index.js";

const fileTypes: Record<number, string> = {
  1: "FIFO",
  2: "character device",
  4: "folder",
  6: "block device",
  8: "file",
  10: "link",
  12: "socket",
};

/** What `find -print0` lists. */
export function namesIn(text: Buffer): string[] {
  return text.toString().split("\0").slice(0, -1);
}

/** What `id` prints. */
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

/** A line of `stat_paths`. */
export interface Stat extends Ownership {
  type: string;
  size: number;
  mode: number;
  links: number;
  inode: string;
  device: string;
}

export function parseStat(line: string): Stat {
  const [size, hexMode, uid, gid, links, inode, owner, group, device] = line.split(":");
  const bits = Number.parseInt(hexMode, 16);
  const ownership = { uid: Number(uid), gid: Number(gid), owner: nameOrId(owner, uid), group: nameOrId(group, gid) };
  const type = fileTypes[bits >> 12] ?? "special file";
  return { type, size: Number(size), mode: bits & 0o7777, links: Number(links), inode, device, ...ownership };
}

export function entryOf(kind: string, { type, size, mode, uid, gid, owner, group }: Stat, detail: string): Entry {
  if (kind === "link") return { kind: "link", target: detail, uid, gid, owner, group };
  if (kind === "regular") return { kind: "file", sha256: detail, size, mode, uid, gid, owner, group };
  return type === "folder" ? { kind: "folder", mode, uid, gid, owner, group } : { kind: "special", description: type };
}

/** Why we do not follow a link. */
export function steering(link: string): string {
  const problem = `${showPath(link)} is a link that another user made or can swap, and it leads out of their own folders.`;
  return `${problem} Declare the real path, or work as that user with --sudo-user.`;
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
  if (kind === "steered") return steering(folder);
  if (kind === "unreadable") return "cannot read it: permission denied. Use sudo, or a user who can.";
  if (kind === "displaced") return "a folder above it has become a link. Put the folder back.";
  if (location.includes("\ufffd")) return "it leads to a name that is not UTF-8. Choose another path.";
  if (kind === "regular" && !(/^[0-9a-f]{64}$/.test(detail ?? "") && /^\d+:[0-9a-f]+(:\d+){4}:/i.test(stat ?? ""))) {
    return "stat or sha256sum gave an answer that makes no sense. Check that they work on this host.";
  }
  return undefined;
}

function nameOrId(name: string | undefined, id: string): string {
  return name === undefined || /^(UNKNOWN|\(\d+\))$/.test(name) ? id : name;
}
