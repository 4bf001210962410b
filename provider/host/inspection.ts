// Parses the answer of sh/inspect.sh into what the planner reads.

import { ExitCode, isUnderHome, remember, TmplError } from "../common/index.js";
import type { Inspection, Observation, Ownership, Tree } from "../plan/index.js";
import { followsLink, hasMoved, holdersOf, mayBePlanted, plantedLink, sha256Of, showableText } from "../plan/index.js";
import type { Claim, DesiredFolder, Scope } from "../plan/types.js";
import { recoveryWarnings } from "./explain.js";
import { normalizePath, recordFile } from "./layout.js";
import type { OpenTransaction } from "./open-transaction.js";
import { pathsBehind, readOpenTransaction, seePast } from "./open-transaction.js";
import { SeenFolders } from "./seen-folders.js";
import type { ScriptEvent } from "./shell.js";
import { sightingsIn } from "./sight.js";
import { parseId, steering } from "./tool-output.js";
import { Trees } from "./trees.js";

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
  readonly folders = new SeenFolders();
  /** The link that was not followed, by declared path. */
  private readonly steered = new Map<string, string>();
  private readonly byLocation = new Map<string, Observation>();
  private readonly locations = new Map<string, string>();
  private readonly byOwner = new Map<string, Observation[]>();

  private readonly trees = new Trees();
  private readonly obstacles = new Set<string>();
  /** What a planner has wanted, and the host was not asked. */
  readonly missed = {
    locations: new Set<string>(),
    folders: new Set<DesiredFolder>(),
    trees: new Set<string>(),
    copies: new Set<string>(),
  };

  /** What a recovery had to say is added to `warnings`. `asked` has the entries' paths and the copies that were asked about. */
  constructor(
    private readonly host: string,
    private readonly asked: ReadonlySet<string>,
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

  /**
   * The paths that `settle` needs, and that were not looked at. A recorded path is looked up anew only if it has
   * vanished from its location, or the home has moved.
   */
  unseen(): string[] {
    const strayed = [...this.byLocation.values()].flatMap(({ location, actual, displaced, record }) => {
      const isAway = isUnderHome(record?.path ?? "") && !location.startsWith(`${this.homeLocation}/`);
      return record?.owner && ((actual.kind === "absent" && !displaced) || isAway) ? record.path : [];
    });
    return [...(this.pending ? pathsBehind(this.pending) : []), ...strayed, ...this.obstacles].filter(
      (path) => !this.find("at", path),
    );
  }

  /** Sees past an open transaction and after moved folders, and then notes who holds what. Call it once. */
  settle(): this {
    if (this.pending) this.halfChanged.push(...seePast(this.pending, (path) => this.find("at", path)));
    for (const seen of this.halfChanged) this.trees.correct(seen);
    for (const seen of this.byLocation.values()) this.followMove(seen);
    for (const seen of this.byLocation.values()) {
      for (const key of holdersOf(seen.record).flatMap((holder) => [ownerKey(holder, true), ownerKey(holder, false)])) {
        remember(this.byOwner, key, () => []).push(seen);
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

  get inTheWay(): Observation[] {
    return [...this.obstacles].flatMap((location) => this.find("at", location) ?? []);
  }

  get mounts(): ReadonlySet<string> {
    return this.trees.mounts;
  }

  get homes(): string[] {
    return this.trees.homes;
  }

  look(locations: string[]): Observation[] {
    const found = locations.map((location) => this.byLocation.get(location));
    if (!found.includes(undefined)) return found as Observation[];
    for (const [at, location] of locations.entries()) if (!found[at]) this.missed.locations.add(location);
    throw this.unseenError();
  }

  lookFor(folders: DesiredFolder[]): void {
    const unasked = folders.filter(({ path }) => !this.asked.has(path));
    for (const folder of unasked) this.missed.folders.add(folder);
    if (unasked.length > 0) throw this.unseenError();
  }

  wantTexts(copies: string[]): void {
    for (const copy of copies) if (!this.asked.has(copy)) this.missed.copies.add(copy);
  }

  treeAt(location: string): Tree {
    const tree = this.trees.at(location);
    if (tree) return tree;
    this.missed.trees.add(location);
    throw this.unseenError();
  }

  private find(role: string, path: string): Observation | undefined {
    return this.byLocation.get(this.locations.get(role + normalizePath(path)) ?? "");
  }

  private followMove(then: Observation): void {
    const { record, location, fingerprint } = then;
    if (!record?.owner) return;
    const now = (followsLink(record.settings) && this.behind(record.path)) || this.find("at", record.path);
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
      Object.assign(this.folders, { uid: this.self.uid, gid: this.self.gid });
      [this.holdsFiles, this.guardsLinks] = [fields[5] !== "", fields[6] === "1"];
    } else if (kind === "folders") {
      this.folders.add(first, fields.slice(1));
    } else if (kind === "steered") {
      this.steered.set(first, fields[1]);
    } else if (kind === "in_the_way") {
      this.obstacles.add(first);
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
    } else {
      this.trees.read(event, this.journal);
    }
  }

  /** A text is filed under its own digest, so one that changed while it was read is never taken for another. */
  private addText(bytes: Buffer): void {
    const text = showableText(bytes);
    if (text !== undefined) this.texts.set(sha256Of(bytes), text);
  }

  private readBatch(events: ScriptEvent[]): void {
    for (const { role, path, seen, isDamaged } of sightingsIn(events, this.folders)) {
      const { location } = seen;
      if (isDamaged) this.damagedRecords.push(`${this.journal}/${recordFile(location)}`);
      if (!this.guardsLinks && mayBePlanted(seen)) seen.obstacle = plantedLink;
      this.locations.set(role + path, location);
      this.byLocation.set(location, seen);
    }
  }

  private unseenError(): TmplError {
    return new TmplError(
      ExitCode.write,
      `${this.host}: a folder keeps changing while it is read. Stop what writes to it.`,
    );
  }
}

function ownerKey(owner: Scope | Claim, withResource: boolean): string {
  return JSON.stringify([owner.stack, owner.host, withResource && (owner as Claim).resource]);
}
