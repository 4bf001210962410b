export type { Rollout } from "./config/types.js";
export type {
  ConnectionArgs,
  FileArgs,
  FileContentArgs,
  FileSetArgs,
  FleetArgs,
  HostArgs,
  Variables,
} from "./resources/args.js";
export { File, FileSet } from "./resources/file.js";
export { Fleet } from "./resources/fleet.js";
export type { ConnectionOptions } from "./transport/types.js";
