import type { TmplError } from "../common/index.js";
import type { Bequest, DeclaredEntry, Inspection, Observation } from "../plan/index.js";
import type {
  Change,
  Claim,
  Company,
  DesiredEntry,
  EntrySettings,
  Holder,
  RunRecord,
  Scope,
  Service,
} from "../plan/types.js";

/** A request that a claim's files be exactly these. What it owns beyond them is given back as we found it. */
export interface Deployment extends Company {
  run: string;
  claim: Claim;
  /** The same resource's claim before its stack or host was renamed. */
  formerly?: Claim;
  files: DesiredEntry[];
  /** Each service is a transaction; the files with no service are one more. */
  services: Record<string, Service>;
  /** Take paths that another stack owns. */
  force?: boolean;
  /** Paths that the claim no longer declares, yet which stay as they are, for another to take. */
  keep?: string[];
  /** The paths whose content is new to this host. If another that shares one has written it, its service is still due. */
  renewed?: ReadonlySet<string>;
  /** The signatures of the changes that may be made. Any other fails with a `PlanMoved`. Default: all may. */
  approved?: ReadonlySet<string>;
  /** Hears of each warning at once, in place of the outcome, which a run that is cut short never gets. */
  onWarning?(warning: string): void;
}

/** A local `render`: journalled, but it claims no path. */
export interface LocalWrite {
  run: string;
  scope: Scope;
  files: DesiredEntry[];
  services: Record<string, Service>;
  /** Files and links to remove, and keep in the journal; and folders to remove if that empties them. */
  remove?: string[];
  /** Keep no copy of what is replaced, once the write has succeeded. */
  noBackup?: boolean;
  /** Return the plan, with texts for a diff, and write nothing. */
  dryRun?: boolean;
}

export interface Outcome {
  /** The rows of the transactions that succeeded. */
  changes: Change[];
  /** The transactions that failed, and were restored. `service` is absent for the files that have none. */
  failures: { service?: string; error: TmplError }[];
  /** What concerns no row: an interrupted run that was undone first, or a reload that failed after a restore. */
  warnings?: string[];
  /** Of a dry run that met an open transaction: as in a `Survey`. */
  recovery?: Change[];
  /** Of a deployment: whose journal it was, and who held its paths before. */
  found?: { journal: JournalIdentity; holders: Holder[] };
}

export interface JournalIdentity {
  /** The name of the user that we work as. */
  account: string;
  /** Equal for two connections just if they share the journal. */
  place: string;
}

/** A run, with what choosing one to undo needs. */
export interface HostRun extends RunRecord {
  /** Some of it is applied, and not undone. */
  stands: boolean;
  /** Seconds since it changed the host, by the host's clock. */
  age?: number;
}

/** An entry that the journal says a scope owns. */
export interface OwnedFile {
  path: string;
  resource: string;
  /** What was declared when it was last deployed; a rollback takes these back with the content. */
  settings: EntrySettings;
  service?: Service;
  /** Of a file. */
  sha256?: string;
}

export interface Survey {
  /** A row for each file, link and removal, `none` included. `before` has the text where it differs. */
  changes: Change[];
  /** What would stop an apply: a link or folder in the way, another stack's path, `on_drift: fail`. */
  problems: { path: string; error: TmplError; place?: string }[];
  owned: OwnedFile[];
  /** The rows of `changes` that give a path up, each with the resource that holds it and the rows of what comes back with it. */
  releases: { change: Change; parts: Change[]; resource: string; retain: boolean }[];
  journal: JournalIdentity;
  /** The paths that an interrupted run has left half changed. `changes` starts from what undoing it gives. */
  recovery: Change[];
  /** An interrupted run, or an owed reload, waits for the next apply. */
  unfinished: boolean;
}

export interface SurveyRequest extends Company {
  /** A claim stands for one resource, a scope for all of its resources. What it owns beyond `files` shows as removed. */
  owner: Scope | Claim;
  files: DeclaredEntry[];
  /** More owners, under the stack's former names. */
  formerly?: Scope[];
  /** Fetch the text of unchanged files and of every owned file too. */
  allTexts?: boolean;
  force?: boolean;
}

export interface Rollback extends Pick<Deployment, "run" | "approved"> {
  scope: Scope;
  undo: string[];
  dryRun?: boolean;
}

/** The steps by which a path passes from one user's journal to another's. None changes a file. */
export interface Estate {
  /** What the journal knows now, with these paths and all that these claims hold looked at. */
  look(paths: string[], claims?: Claim[]): Promise<Inspection>;
  /** What these entries have removed, and would give back. */
  remnantsOf(entries: Observation[]): Promise<Observation[]>;
  /** Adds the originals' bytes to what this journal leaves to another. */
  bequeath(records: Pick<Bequest, "path" | "record">[]): Promise<Bequest[]>;
  inherit(run: string, scope: Scope, bequests: Bequest[]): Promise<Outcome>;
  /** Takes a claim out of the records of these locations, and drops those of remnants. */
  disown(run: string, claim: Claim, locations: string[]): Promise<Outcome>;
  /** Those of these folders that we made. */
  madeFolders(folders: string[]): Promise<string[]>;
  /** Counts these as made by us. */
  adoptFolders(folders: string[]): Promise<void>;
}

/** What a journal keeps for ever, though no record and no run that can be rolled back refers to it. */
export interface Spares {
  /** Hand edits, and originals that have been given back, by their paths in the journal. */
  copies: string[];
  /** How many other copies it keeps for ever. */
  needed: number;
  /** Stands for the records and runs that this rests on. */
  basis: string;
}

/** The work on one machine. Calls that are in flight together share their round trips. */
export interface Host {
  /** Compares without writing anything, in one round trip. */
  survey(request: SurveyRequest): Promise<Survey>;
  /** Rejects only for a malformed request, or if the host cannot be reached or used; the outcome may then be unknown. */
  deploy(deployment: Deployment): Promise<Outcome>;
  write(request: LocalWrite): Promise<Outcome>;
  /** Finishes or undoes an interrupted run, and runs any reload that it owed. Resolves to warnings. */
  recover(): Promise<string[]>;
  /** Newest first. */
  history(scope: Scope): Promise<HostRun[]>;
  /** Undoes these applied runs, newest first, as the run `run`. A path that is still owned keeps its present owner. */
  rollback(request: Rollback): Promise<Outcome>;
  /** Whether the journal remembers that a resource once held a path. */
  remembers(resource: string): Promise<boolean>;
  /** Of the whole journal, whichever stack they came from. Writes nothing. */
  spares(): Promise<Spares>;
  /** Rejects with a `PlanMoved` if the journal has changed since. */
  prune(spares: Spares): Promise<void>;
  readonly estate: Estate;
}
