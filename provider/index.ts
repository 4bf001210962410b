import "./preload.js";

export type { Rollout } from "./config/types.js";
export type {
  AbsentArgs,
  ConnectionArgs,
  EntryArgs,
  FileArgs,
  FileContentArgs,
  FileSetArgs,
  FleetArgs,
  FolderArgs,
  HostArgs,
  LinkArgs,
  Variables,
} from "./resources/args.js";
export { Absent, File, FileSet, Fleet, Folder, Link } from "./resources/classes.js";
export type { ConnectionOptions } from "./transport/types.js";
