// Parses the answer of sh/inspect.sh into what the planner reads.

import { groupBy, isUnderHome } from "../common/index.js";
import type { Entry, Inspection, Observation, Ownership } from "../plan/index.js";
import { hasMoved, holdersOf, mayBePlanted, plantedLink, sameEntry, sha256Of, showableText } from "../plan/index.js";
import type { Claim, Scope } from "../plan/types.js";
import { recoveryWarnings } from "./explain.js";
import { normalizePath, recordFile } from "./layout.js";
import type { OpenTransaction } from "./open-transaction.js";
import { pathsBehind, readOpenTransaction } from "./open-transaction.js";
import { SeenFolders } from "./seen-folders.js";
import type { ScriptEvent } from "./shell.js";
import { entryOf, obstacleOf, parseId, parseRecords, parseStat, steering } from "./sightings.js";

/** What inspect.sh printed. */
export class HostInspection implements Inspection {
  home = "";
  homeLocation = "";
  journal = "";
  self: Ownership = { uid: 0, gid: 0, owner: "root", group: "root" };
  readonly users = new Map<string, Ownership>();
  readonly groups = new Map<string, number>();
  readonly texts = new Map<string, string>();
  /** The bytes of the copies that were asked for, by digest. */
  readonly copies = new Map<string, Buffer>();
  pending: OpenTransaction | undefined;
  /** The paths that will change when `pending` is undone. They are shown as they will be then. */
  readonly halfChanged: Observation[] = [];
  readonly damagedRecords: string[] = [];

  holdsFiles = false;
  private guardsLinks = false;
  private readonly folders = new SeenFolders();
  /** The link that was not followed, by declared path. */
  private readonly steered = new Map<string, string>();
  private readonly byLocation = new Map<string, Observation>();
  private readonly locations = new Map<string, string>();
  private readonly byOwner = new Map<string, Observation[]>();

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
  }

  /** The paths that `settle` needs, and that were not looked at. One that is not declared follows no new link but a home's. */
  unseen(): string[] {
    const strayed = [...this.byLocation.values()].flatMap(({ location, actual, displaced, record }) => {
      const isAway = isUnderHome(record?.path ?? "") && !location.startsWith(`${this.homeLocation}/`);
      return record?.owner && ((actual.kind === "absent" && !displaced) || isAway) ? record.path : [];
    });
    return [...(this.pending ? pathsBehind(this.pending) : []), ...strayed].filter((path) => !this.find("at", path));
  }

  /** Sees past an open transaction and after moved folders, and then notes who holds what. Call it once. */
  settle(): this {
    if (this.pending) this.undo(this.pending);
    for (const seen of this.byLocation.values()) this.followMove(seen);
    for (const seen of this.byLocation.values()) {
      for (const key of holdersOf(seen.record).flatMap((holder) => [ownerKey(holder, true), ownerKey(holder, false)])) {
        const held = this.byOwner.get(key) ?? [];
        held.push(seen);
        this.byOwner.set(key, held);
      }
    }
    return this;
  }

  get journalPlace(): string {
    return this.folders.above(`${this.journal}/version`).place ?? "";
  }

  at(path: string): Observation {
    const seen = this.find("at", path) ?? this.byLocation.get(path);
    if (!seen) throw new Error(`${path} was not inspected.`);
    return seen;
  }

  behind(path: string): Observation | undefined {
    const link = this.steered.get(normalizePath(path));
    return link === undefined ? this.find("behind", path) : { ...this.at(path), obstacle: steering(link) };
  }

  ownedBy(owner: Scope | Claim): Observation[] {
    return this.byOwner.get(ownerKey(owner, "resource" in owner)) ?? [];
  }

  private find(role: string, path: string): Observation | undefined {
    return this.byLocation.get(this.locations.get(role + normalizePath(path)) ?? "");
  }

  private undo({ paths, records }: OpenTransaction): void {
    for (const { location, copy } of paths) {
      const seen = this.find("at", location);
      const before: Entry | undefined = copy === undefined ? { kind: "absent" } : this.find("at", copy)?.actual;
      // Recovery leaves alone what is neither a file nor a link.
      if (
        seen?.location !== location ||
        !before ||
        ["folder", "special"].includes(seen.actual.kind) ||
        sameEntry(seen.actual, before)
      )
        continue;
      this.halfChanged.push(Object.assign(seen, { actual: before, hardLinks: 1 }));
    }
    for (const [location, text] of records) {
      const seen = this.find("at", location);
      if (seen?.location === location) seen.record = parseRecords(text ?? "").get(location)?.record;
    }
  }

  private followMove(then: Observation): void {
    const { record, location, fingerprint } = then;
    if (!record?.owner) return;
    const now = (record.settings.onLink === "follow" && this.behind(record.path)) || this.find("at", record.path);
    if (!now || now.record || !hasMoved(record.path, record.written, then, now, this)) return;
    Object.assign(now, { record, formerly: { location, record: fingerprint.record } });
    then.record = undefined;
  }

  private read(event: ScriptEvent): void {
    const { kind, fields, text } = event;
    const [first] = fields;
    if (kind === "host") {
      [this.journal, this.home, , this.homeLocation, this.folders.kernel] = fields;
      this.self = parseId(fields[2]) ?? this.self;
      this.folders.uid = this.self.uid;
      [this.holdsFiles, this.guardsLinks] = [fields[5] !== "", fields[6] === "1"];
    } else if (kind === "folders") {
      this.folders.add(first, fields.slice(1));
    } else if (kind === "steered") {
      this.steered.set(first, fields[1]);
    } else if (kind === "user") {
      const user = parseId(text.toString());
      if (user) this.users.set(first, user);
    } else if (kind === "group") {
      const gid = /^[^:]*:[^:]*:(\d+):/.exec(text.toString())?.[1];
      if (gid) this.groups.set(first, Number(gid));
    } else if (kind === "pending") {
      this.pending = readOpenTransaction(event, this.journal);
    } else if (kind === "text") {
      this.copies.set(sha256Of(text), text);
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
      const parsed = stat === undefined ? undefined : parseStat(stat);
      const seen: Observation = {
        location,
        actual: parsed ? entryOf(kind, parsed, detail ?? "") : { kind: "absent" },
        hardLinks: parsed?.links ?? 0,
        record,
        obstacle: obstacleOf(kind, obstacle, location, stat, detail),
        displaced: ["displaced", "blocked", "steered"].includes(kind),
        fingerprint: { stat, record: text },
        ...(!["displaced", "blocked", "steered", "closed"].includes(kind) && this.folders.above(location)),
      };
      if (!this.guardsLinks && mayBePlanted(seen)) seen.obstacle = plantedLink;
      this.byLocation.set(location, seen);
    }
  }
}

function ownerKey(owner: Scope | Claim, withResource: boolean): string {
  return JSON.stringify([owner.stack, owner.host, withResource && (owner as Claim).resource]);
}
