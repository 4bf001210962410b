// Pulumi's options name a resource's inputs, and ours are not its arguments.

import type { ResourceOptions } from "@pulumi/pulumi";
import { ExitCode, TmplError } from "../common/index.js";

export const INPUT_KEYS = [
  "version",
  "stack",
  "host",
  "connection",
  "path",
  "files",
  "services",
  "force",
  "repair",
] as const;

/** What goes into a file's content, and is no input. */
const RENDERED = /[.[]"?(template|inline|content|source|vars)"?\]?($|[.[])/;

/** Throws where the engine would ignore an option in silence. A component has no inputs at all. */
export function refuseVainOptions(label: string, opts: ResourceOptions | undefined, hasInputs: boolean): void {
  for (const option of ["ignoreChanges", "replaceOnChanges"] as const) {
    const isInput = (path: string): boolean => {
      const [, first, rest] = /^(\*|\w*)(.*)$/s.exec(path) ?? [];
      const isKnown = ["", "*", ...INPUT_KEYS].includes(first);
      return (
        hasInputs && isKnown && !(first === "files" && RENDERED.test(rest.replace(/^(\[".*?"\]|\.\*|\[\*\])/, "")))
      );
    };
    const vain = opts?.[option]?.find((path) => !isInput(path));
    if (vain === undefined) continue;
    const remedy = option === "ignoreChanges" ? "To write a file only once, set createOnly." : "Remove it.";
    throw new TmplError(
      ExitCode.config,
      `${label}: ${option} can do nothing with "${vain}", since Pulumi sees only the rendered files. ${remedy}`,
    );
  }
}
