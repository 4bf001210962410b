// The look-ups that ask this machine.

import { pythonError, repr, str, strip, type Value } from "../../../python/index.js";
import { runCommand } from "../../outside.js";
import type { LookUp, Reach } from "./types.js";

export const outsideLookUps: Record<string, LookUp> = {
  env: {
    options: ["default"],
    takesMarkers: true,
    run: (terms, options) =>
      terms.map((term) => {
        const [name] = str(term).trim().split(/\s/);
        if (Object.hasOwn(process.env, name)) return process.env[name] as string;
        return options.has("default") ? (options.get("default") ?? null) : "";
      }),
  },
  pipe: { run: (terms, _options, reach) => terms.map((term) => strip(outputOf(term, reach), undefined, "right")) },
  lines: {
    run: (terms, _options, reach) =>
      terms.flatMap(
        (term) =>
          outputOf(term, reach)
            .match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g)
            ?.map((line) => line.replace(/[\r\n]+$/, "")) ?? [],
      ),
  },
};

function outputOf(term: Value, { ground: { around } }: Reach): string {
  const command = str(term);
  const { text, failure } = runCommand(command, "pipe", around, { folder: around.baseDir, withErrors: false });
  if (failure) throw pythonError("OSError", `the command ${repr(command)} ${failure}`);
  return text;
}
