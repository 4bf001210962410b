import { relative, resolve } from "node:path";
import { initProject } from "../engine/index.js";
import type { Action } from "./action.js";

export const run: Action = async (argument, _flags, terminal) => {
  const folder = resolve(argument ?? ".");
  const { files, packages } = initProject(folder);
  for (const { path, kept } of files) terminal.print(kept ? ["yellow", "kept     "] : ["green", "created  "], path);
  const hasManifest = files.some(({ path, kept }) => kept && path === "package.json");
  const steps = [
    ...(folder === process.cwd() ? [] : [`cd ${relative(".", folder)}`]),
    ["npm install", ...(hasManifest ? packages : [])].join(" "),
    "pulumi login --local          # unless you have a backend already",
    "pulumi stack init localhost   # or any host that ssh can reach",
    "pulumi up",
  ];
  terminal.printLines([[], ["Next:"], ...steps.map((step) => [`  ${step}`])]);
  return 0;
};
