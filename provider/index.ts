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
export { Absent, File, FileSet, Folder, Link } from "./resources/file.js";
export { Fleet } from "./resources/fleet.js";
export type { ConnectionOptions } from "./transport/types.js";
