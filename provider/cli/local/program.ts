import { renderCommand } from "../render.js";

/** Runs `render` as a program of its own. */
export function runAs(name: "tmpl" | "mkdot"): void {
  const { version }: { version: string } = require("../../../package.json");
  void renderCommand(name).version(version).parseAsync();
}
