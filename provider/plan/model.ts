// The planner's own types: what a host holds, what the journal stores, and the steps between them.

import type { TmplError } from "../common/index.js";
import type { Change, Claim, Content, DesiredFolder, EntrySettings, Holder, Scope, Service } from "./types.js";

/** A user and a group, each by id and by name. An id with no name stands for its own name. */
export interface Ownership {
  uid: number;
  gid: number;
  owner: string;
  group: string;
}

interface FileEntry extends Ownership {
  kind: "file";
  sha256: string;
  size: number;
  mode: number;
}

/** One that is to be made needs no owner, and one from a journal of format 1 may have none. */
interface LinkEntry extends Partial<Ownership> {
  kind: "link";
  target: string;
}

/** A folder itself. What it holds are other entries. */
export interface FolderEntry extends Ownership {
  kind: "folder";
  mode: number;
}

/** What a folder can hold under a name. */
export type Entry =
  | { kind: "absent" }
  | FileEntry
  | LinkEntry
  | FolderEntry
  /** A folder with all that is in it, as journals of format 1 keep one that `render --delete` removed. */
  | { kind: "folder"; mode?: undefined }
  | { kind: "special"; description: string };

/** What a path held at some time. Stored in the journal. */
export type Version = Entry & {
  /** Where the journal keeps it, relative to the journal. */
  copy?: string;
  secret?: boolean;
};

/** What the journal knows of a path. Stored, so its fields keep their meaning for ever. */
export interface PathRecord {
  /** As declared. */
  path: string;
  /** Absent for what `render` wrote. */
  owner?: Claim;
  /** Other host names of the owner's stack that lead to this location, and declare the same there. */
  sharers?: Holder[];
  /** The run that last changed this record. */
  run: string;
  /** Of a link that we made: the declared path of its file. */
  linkTo?: string;
  settings: EntrySettings;
  service?: Service;
  /** The digest of the declared content. */
  sha256?: string;
  /** What we last left there. This and `original` are absent if `createOnly` found a file, which we never touched. */
  written?: Version;
  /** What was there before we first wrote. */
  original?: Version;
  /** `original` came from another user's journal, so the path was ours before this journal's first run on it. */
  inherited?: boolean;
  /** An entry above it has removed it, and will give it back. It has no owner. */
  remnant?: boolean;
  /** There may be remnants below it. */
  hasRemnants?: boolean;
  /** Of such an entry: the locations that it had before its folder was moved, where its remnants still are. */
  formerLocations?: string[];
  /** Of a folder: it was made ready for another resource's path, and its own resource has not come to it yet. */
  ahead?: boolean;
}

/** One path of a host, as it is now. */
export interface Observation {
  /** The absolute path, with no link among its folders. */
  location: string;
  actual: Entry;
  hardLinks: number;
  record?: PathRecord;
  /** It is a folder that we made because a path needed it. */
  made?: boolean;
  /** It lies below a file or a link that gives way to a folder, so nothing is there yet. */
  isBehind?: boolean;
  /** Of a folder: its file system. */
  device?: string;
  /** Why `actual` is not known. */
  obstacle?: string;
  /** A folder above has become a link or a file, so the location no longer means what it did. */
  displaced?: boolean;
  /** What the host compares, under its lock, to know that a plan still holds. */
  fingerprint: { stat?: string; record?: string };
  /** As in a `Change`. */
  place?: string;
  /** The group that its folder gives a new file, if the folder is setgid. */
  folderGroup?: Pick<Ownership, "gid" | "group">;
  /** Present if another user can change a name on the way to it. */
  exposure?: Exposure;
  /** The record still lies under the location that the path had before its folder was moved. */
  formerly?: { location: string; record?: string };
}

interface Exposure {
  /** They can do so in its own folder, or in the nearest that exists. */
  isOpen: boolean;
  /** That folder's owner, unless it is root or the user that we work as. */
  keeper?: number;
  /** The folders above the location that they can rename. */
  loose: string[];
}

/** What lies below a folder, by location. It is listed without following a link or leaving the file system. */
export interface Tree {
  childrenOf(folder: string): string[];
  /** The locations below it that have a record, whether or not they exist. */
  recorded: ReadonlySet<string>;
  made: ReadonlySet<string>;
  /** What kept a part of it from being listed. */
  complaints: string[];
  /** It is too large to be listed to its end. */
  isCut: boolean;
}

/** What one look at a host found. */
export interface Inspection {
  home: string;
  /** The home without links. */
  homeLocation: string;
  journal: string;
  /** The `place` of the journal, which is equal for two connections just if they share it. */
  journalPlace: string;
  /** The user that we work as. */
  self: Ownership;
  /** A script there can change a file through a descriptor, as on Linux. */
  holdsFiles: boolean;
  /** The declared owners that exist, with their login groups. */
  users: ReadonlyMap<string, Ownership>;
  groups: ReadonlyMap<string, number>;
  /** By digest. */
  texts: ReadonlyMap<string, string>;
  /** A path that was asked for, or where one led. */
  at(path: string): Observation;
  /** Where that path leads, if it is a link that we asked to follow. */
  behind(path: string): Observation | undefined;
  ownedBy(owner: Scope | Claim): Observation[];
  /** The files and links with a record that were met where a path needs a folder. */
  readonly inTheWay: Observation[];
  /** This and the next two throw if the host was not asked for what they need. It is then asked, and we plan again. */
  look(locations: string[]): Observation[];
  /** Requires all that it takes to plan these folders, their owners included. */
  lookFor(folders: DesiredFolder[]): void;
  treeAt(location: string): Tree;
  /** Has the host asked for the texts of these copies in the journal. */
  wantTexts(copies: string[]): void;
  /** The mount points, and the homes of root and of people. Both are empty until a tree has been listed. */
  mounts: ReadonlySet<string>;
  homes: string[];
}

/** What every decision of one request shares. */
export interface PlanContext {
  /** The host's name, for messages. */
  host: string;
  run: string;
  inspection: Inspection;
  /** Nothing will be written: rows carry texts, and an unknown user may yet be made. */
  preview?: { allTexts?: boolean };
  /** What is displaced is kept only until the transaction has succeeded. */
  noBackup?: boolean;
  /** Names the place in the journal for a version that a service's transaction displaces. */
  shelve(location: string, forever: boolean, service: string | undefined): string;
}

/** What to do about one path. */
export interface Step {
  seen: Observation;
  change: Change;
  /** The path's record afterwards. */
  record?: PathRecord;
  /** What the path is to hold, if that is a change: `content`, a copy from the journal, a link, or nothing. */
  target?: Version;
  content?: Content;
  /** What is there now, and where to keep it. */
  backup?: Version;
  /** For chown. Absent if a new file is right as it comes. */
  chown?: string;
  inPlace?: boolean;
  /** It becomes a new file even if its content stays. */
  afresh?: boolean;
  /** No mode is declared, so whichever the file system gives will do. */
  anyMode?: boolean;
  validate?: string;
  service?: Service;
  /** Another host that shares the file has changed it, so this one has only its service to see to. */
  isNews?: boolean;
  /** It is done in the transaction of this service, or of none, whose steps need it. Default: its own service's. */
  unit?: { service: string | undefined };
  /** Whether the folder is afterwards one that we remove once it is empty. Default: as its record implies. */
  made?: boolean;
  /** It only tidies away such a folder, which no plan shows. */
  unlisted?: boolean;
  /** Other users will be able to change names in what it makes, or could in what it replaces. */
  opens?: boolean;
}

/** Why a path cannot be changed. */
export interface Problem {
  path: string;
  service?: string;
  error: TmplError;
}

export interface Plan {
  steps: Step[];
  problems: Problem[];
}

/** How to take back what one transaction did to one path. Stored. */
export interface UndoItem {
  path: string;
  location: string;
  /** Both are absent if only the record changed. */
  before?: Version;
  after?: Version;
  /** The record as it was. */
  record?: PathRecord;
  /** It was a folder that we remove once it is empty. */
  made?: boolean;
  /** The folders above it that may have gone with it, where they were not as we make them. */
  above?: Record<string, FolderEntry>;
  /** Whether the run claimed paths, as all but `render` do. */
  claimed: boolean;
  inPlace?: boolean;
  /** The service to reload, with the commands that suit the earlier files. */
  service?: { name: string; commands: Service; secret: boolean };
  /** Not stored: a later record of the path, whose `original` is older than all that is being undone. */
  heirloom?: PathRecord;
}
