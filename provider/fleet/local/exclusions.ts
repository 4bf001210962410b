import { ExitCode, expandHome, isWithin, TmplError } from "../../common/index.js";

/** Tells whether `--exclude` names a path, given relative to the output folder, or a folder above it. */
export type IsExcluded = (name: string, isFolder: boolean) => boolean;

/** `outputs` are the spellings of the output folder. */
export function readExclusions(exclude: string[], outputs: string[]): IsExcluded {
  const patterns = exclude.map((path) => excludePattern(path, outputs));
  return (name, isFolder) =>
    patterns.some((pattern) =>
      name.split("/").some((_part, index, parts) => {
        const ending = isFolder || index < parts.length - 1 ? "/" : "";
        return pattern.test(`/${parts.slice(0, index + 1).join("/")}${ending}`);
      }),
    );
}

/**
 * tmpl hands these to rsync, so they are read as rsync does, to spare no less: a relative path matches at any depth,
 * and a leading slash stands for the output folder. A whole path inside the output folder works too.
 */
function excludePattern(written: string, outputs: string[]): RegExp {
  const path = expandHome(written).replace(/^\.\//, "/");
  const output = outputs.find((folder) => isWithin(path, folder));
  const name = (output === undefined ? path : path.slice(output.length) || "/*").replace(/\/+$/, "");
  const wildcards: Record<string, string> = { "**": ".*", "*": "[^/]*", "?": "[^/]" };
  const escaped = (text: string): string => text.replace(/[^\w/]/g, (character) => `\\${character}`);
  const wild = name.replace(/\*\*|\[!?\w(?:-?\w)*\]|[^\w/]/g, (part) => {
    return wildcards[part] ?? (part.length > 1 ? part.replace("!", "^") : escaped(part));
  });
  try {
    return new RegExp(`${name.startsWith("/") ? "^" : "/"}(?:${escaped(name)}|${wild})/?$`, "s");
  } catch {
    throw new TmplError(ExitCode.usage, `--exclude ${written}: a range in brackets runs backwards.`);
  }
}
