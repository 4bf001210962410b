// Parses the answer of sh/inspect.sh into what the planner reads.

import { groupBy } from "../common/index.js";
import type { Entry, Inspection, Observation, Ownership, PathRecord } from "../plan/index.js";
import { sha256Of, showableText, showPath } from "../plan/index.js";
import type { Claim, Scope } from "../plan/types.js";
import { recoveryWarnings } from "./explain.js";
import { normalizePath, recordFile } from "./layout.js";
import type { ScriptEvent } from "./shell.js";

const fileTypes: Record<number, string> = { 1: "FIFO", 2: "character device", 6: "block device", 12: "socket" };
const folderType = 4;

/** What inspect.sh printed. */
export class HostInspection implements Inspection {
  home = "";
  journal = "";
  self: Ownership = { uid: 0, gid: 0, owner: "root", group: "root" };
  readonly users = new Map<string, Ownership>();
  readonly groups = new Map<string, number>();
  readonly texts = new Map<string, string>();
  /** A transaction that has begun and not ended. */
  pending: { running: boolean; scopeId: string } | undefined;
  readonly damagedRecords: string[] = [];

  private readonly byLocation = new Map<string, Observation>();
  private readonly locations = new Map<string, string>();
  private readonly byOwner: Map<string, Observation[]>;

  /** What a recovery had to say is added to `warnings`. */
  constructor(
    events: ScriptEvent[],
    readonly warnings: string[],
  ) {
    warnings.push(...recoveryWarnings(events));
    const batch: ScriptEvent[] = [];
    for (const event of events) {
      batch.push(event);
      if (event.kind === "batch") this.readBatch(batch.splice(0));
      else this.read(event);
    }
    const owned = [...this.byLocation.values()];
    const claimOf = ({ record }: Observation): Claim | undefined => record?.owner;
    this.byOwner = new Map([
      ...groupBy(owned, (seen) => ownerKey(claimOf(seen), true)),
      ...groupBy(owned, (seen) => ownerKey(claimOf(seen), false)),
    ]);
  }

  at(path: string): Observation {
    const seen = this.find("at", path);
    if (!seen) throw new Error(`${path} was not inspected.`);
    return seen;
  }

  behind(path: string): Observation | undefined {
    return this.find("behind", path);
  }

  ownedBy(owner: Scope | Claim): Observation[] {
    return this.byOwner.get(ownerKey(owner, "resource" in owner)) ?? [];
  }

  private find(role: string, path: string): Observation | undefined {
    return this.byLocation.get(this.locations.get(role + normalizePath(path)) ?? "");
  }

  private read({ kind, fields, text }: ScriptEvent): void {
    const [first, second] = fields;
    if (kind === "host") {
      [this.journal, this.home] = fields;
      this.self = parseId(fields[2]) ?? this.self;
    } else if (kind === "user") {
      const user = parseId(text.toString());
      if (user) this.users.set(first, user);
    } else if (kind === "group") {
      const gid = /^[^:]*:[^:]*:(\d+):/.exec(text.toString())?.[1];
      if (gid) this.groups.set(first, Number(gid));
    } else if (kind === "pending") {
      this.pending = { running: first !== "", scopeId: second };
    } else if (kind === "text") {
      this.addText(text);
    } else if (kind === "texts") {
      let at = 0;
      for (const size of first.trim().split(" ").map(Number)) {
        this.addText(text.subarray(at, at + size));
        at += size;
      }
    }
  }

  /** A text is filed under its own digest, so one that changed while it was read is never taken for another. */
  private addText(bytes: Buffer): void {
    const text = showableText(bytes);
    if (text !== undefined) this.texts.set(sha256Of(bytes), text);
  }

  private readBatch(events: ScriptEvent[]): void {
    const byKind = groupBy(events, ({ kind }) => kind);
    const only = (kind: string): ScriptEvent => (byKind.get(kind) as ScriptEvent[])[0];
    const sightings = [...only("seen").fields];
    const [statText, digestText] = only("stats").fields;
    const digests = digestText.split(" ").slice(0, -1);
    // Regular files come first.
    const otherStats = statText.split("\n");
    const fileStats = otherStats.splice(0, digests.length);
    const targets = only("links").text.toString().split("\0");
    const records = parseRecords(only("records").text.toString());

    while (sightings.length > 0) {
      const [role, path, location, kind, recorded, obstacle] = sightings.splice(0, 6);
      const stat = (kind === "regular" ? fileStats : kind === "link" || kind === "other" ? otherStats : []).shift();
      const detail = (kind === "regular" ? digests : kind === "link" ? targets : []).shift();
      const { record, text } = records.get(location) ?? {};
      if (recorded === "yes" && !record) this.damagedRecords.push(`${this.journal}/${recordFile(location)}`);
      this.locations.set(role + path, location);
      this.byLocation.set(location, {
        location,
        actual: stat === undefined ? { kind: "absent" } : entryOf(kind, stat, detail ?? ""),
        hardLinks: Number(stat?.split(":")[4] ?? 0),
        record,
        obstacle: obstacleOf(kind, obstacle, location, stat, detail),
        displaced: kind === "displaced" || kind === "blocked",
        fingerprint: { stat, record: text },
      });
    }
  }
}

function ownerKey(owner: Scope | Claim | undefined, withResource: boolean): string {
  return owner ? JSON.stringify([owner.stack, owner.host, withResource && (owner as Claim).resource]) : "";
}

function parseId(text: string): Ownership | undefined {
  const [, uid, owner = uid, gid, group = gid] = /^uid=(\d+)(?:\((.*?)\))? gid=(\d+)(?:\((.*?)\))?/.exec(text) ?? [];
  return uid === undefined ? undefined : { uid: Number(uid), gid: Number(gid), owner, group };
}

/** Each record is a line that starts with its location, so a damaged one does not spoil the next. */
function parseRecords(joined: string): Map<string, { record: PathRecord; text: string }> {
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

function entryOf(kind: string, stat: string, detail: string): Entry {
  if (kind === "link") return { kind: "link", target: detail };
  const [size, hexMode, uid, gid, , , owner, group] = stat.split(":");
  const mode = Number.parseInt(hexMode, 16);
  if (kind === "other") {
    const type = mode >> 12;
    return type === folderType
      ? { kind: "folder" }
      : { kind: "special", description: fileTypes[type] ?? "special file" };
  }
  const name = (text: string, id: string): string => (/^(UNKNOWN|\(\d+\))$/.test(text) ? id : text);
  const ownership = { uid: Number(uid), gid: Number(gid), owner: name(owner, uid), group: name(group, gid) };
  return { kind: "file", sha256: detail, size: Number(size), mode: mode & 0o7777, ...ownership };
}

function obstacleOf(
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
