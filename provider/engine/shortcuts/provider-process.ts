// The SDK's dynamic-provider server, as a process that ends with the command which started it.
import module from "node:module";
import { withoutSerialiser } from "./lean-sdk.js";

(module as { enableCompileCache?: () => void }).enableCompileCache?.();
process.stdin.on("end", () => process.exit()).resume();
withoutSerialiser(() => require("@pulumi/pulumi/cmd/dynamic-provider"));
// While the engine starts, load what its first call would have to wait for.
setTimeout(() => require("../../resources/provider.js"), 20);
