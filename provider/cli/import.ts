import { importAnsible } from "../importer/index.js";
import type { Action } from "./action.js";
import { importToJson, printImport } from "./output/imported.js";

export const run: Action = async (first, flags, terminal, others) => {
  const imported = importAnsible([first ?? ".", ...others]);
  if (flags.json) terminal.json(importToJson(imported));
  else printImport(terminal, imported);
  for (const note of imported.notes) terminal.log("warning", note);
  return 0;
};
