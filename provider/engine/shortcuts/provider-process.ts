// The SDK's dynamic-provider server, as a process that ends with the command which started it.

import module from "node:module";
import { findCacheFolder } from "../../common/index.js";
import { withoutSerialiser } from "./lean-sdk.js";

// Node's default folder has one name for all users, and belongs to whoever came first.
const cache = findCacheFolder();
if (cache) (module as { enableCompileCache?: (folder: string) => void }).enableCompileCache?.(cache);
process.stdin.on("end", () => process.exit()).resume();
withoutSerialiser(() => require("@pulumi/pulumi/cmd/dynamic-provider"));
// While the engine starts, load what its first call would have to wait for.
setTimeout(() => require("../../resources/provider.js"), 20);
