// The work on a fleet: a request in, events and results out. It knows no terminal and no flag.

export { destroy } from "./destroy.js";
export { diff } from "./diff.js";
export { history } from "./history.js";
export type { LocalRequest, LocalResult } from "./local/types.js";
export { preview } from "./preview.js";
export { prune } from "./prune.js";
export { hasChanges } from "./results.js";
export { rollback } from "./rollback.js";
export { type HostEntries, show } from "./show.js";
export { up } from "./up.js";
export { type HostVariables, vars } from "./vars.js";
export { writeInto } from "./write-into.js";
