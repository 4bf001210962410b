import { relative, resolve } from "node:path";
import { initProject } from "../engine/index.js";
import { quote } from "../transport/index.js";
import type { Action } from "./action.js";
import type { Line } from "./output/text.js";

export const run: Action = async (argument, _flags, terminal) => {
  const folder = resolve(argument ?? ".");
  const { files, packages } = initProject(folder);
  for (const { path, kept } of files) terminal.print(kept ? ["yellow", "kept     "] : ["green", "created  "], path);
  const hasManifest = files.some(({ path, kept }) => kept && path === "package.json");
  const withCommand = [
    ...(folder === process.cwd() ? [] : [`cd ${shellWord(relative(".", folder))}`]),
    "pulumi-tmpl up                # works at once, on this machine; add -H for other hosts",
  ];
  const withPulumi = [
    ["npm install", ...(hasManifest ? packages : [])].join(" "),
    "pulumi login --local          # unless you have a backend already",
    "pulumi stack init localhost   # or any host that ssh can reach",
    "pulumi up",
  ];
  terminal.printLines([...section("Next:", withCommand), ...section("Or, with plain Pulumi:", withPulumi)]);
  return 0;
};

function section(title: string, steps: string[]): Line[] {
  return [[], [title], ...steps.map((step) => [`  ${step}`])];
}

function shellWord(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : quote(text);
}
