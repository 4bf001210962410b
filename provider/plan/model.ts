// The planner's own types: what a host holds, what the journal stores, and the steps between them.

import type { TmplError } from "../common/index.js";
import type { Change, Claim, Content, FileSettings, Holder, Scope, Service } from "./types.js";

/** A user and a group, each by id and by name. An id with no name stands for its own name. */
export interface Ownership {
  uid: number;
  gid: number;
  owner: string;
  group: string;
}

export interface FileEntry extends Ownership {
  kind: "file";
  sha256: string;
  size: number;
  mode: number;
}

/** What a folder can hold under a name. */
export type Entry =
  | { kind: "absent" }
  | FileEntry
  | { kind: "link"; target: string }
  | { kind: "folder" }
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
  settings: FileSettings;
  service?: Service;
  /** The digest of the declared content. */
  sha256?: string;
  /** What we last left there. This and `original` are absent if `createOnly` found a file, which we never touched. */
  written?: Version;
  /** What was there before we first wrote. */
  original?: Version;
  /** `original` came from another user's journal, so the path was ours before this journal's first run on it. */
  inherited?: boolean;
}

/** One path of a host, as it is now. */
export interface Observation {
  /** The absolute path, with no link among its folders. */
  location: string;
  actual: Entry;
  hardLinks: number;
  record?: PathRecord;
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

export interface Exposure {
  /** They can do so in its own folder, or in the nearest that exists. */
  isOpen: boolean;
  /** That folder's owner, unless it is root or the user that we work as. */
  keeper?: number;
  /** The folders above the location that they can rename. */
  loose: string[];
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
  /** Whether the run claimed paths, as all but `render` do. */
  claimed: boolean;
  inPlace?: boolean;
  /** The service to reload, with the commands that suit the earlier files. */
  service?: { name: string; commands: Service; secret: boolean };
  /** Not stored: a later record of the path, whose `original` is older than all that is being undone. */
  heirloom?: PathRecord;
}
