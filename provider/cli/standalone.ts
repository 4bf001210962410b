import { watchForLostOutput } from "./output/lost-output.js";
import { renderCommand } from "./render.js";

/** Runs `render` as a program of its own, under the name of a tool that it replaces. */
export function runAs(name: "tmpl" | "mkdot"): void {
  const { version }: { version: string } = require("../../package.json");
  watchForLostOutput();
  void renderCommand(name).version(version).parseAsync();
}
