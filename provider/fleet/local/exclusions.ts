import { ExitCode, expandHome, isWithin, TmplError } from "../../common/index.js";

/** Tells whether `--exclude` names a path, given relative to the output folder, or a folder above it. */
export type IsExcluded = (name: string, isFolder: boolean) => boolean;

const WILDCARDS: Record<string, string> = { "**": ".*", "*": "[^/]*", "?": "[^/]" };

const NAMED_CLASSES = new Map(
  Object.entries({
    alnum: "A-Za-z0-9",
    alpha: "A-Za-z",
    blank: " \\t",
    cntrl: "\\0-\\x1f\\x7f",
    digit: "0-9",
    graph: "!-~",
    lower: "a-z",
    print: " -~",
    punct: "!-/:-@[-`{-~",
    space: " \\t-\\r",
    upper: "A-Z",
    xdigit: "0-9A-Fa-f",
  }),
);

/** `outputs` are the spellings of the output folder. */
export function readExclusions(exclude: string[], outputs: string[]): IsExcluded {
  const patterns = exclude.filter((path) => path !== "").map((path) => excludePattern(path, outputs));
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
  const name = path.slice(output?.length).replace(/\/+$/, "") || "/*";
  try {
    return new RegExp(`${name.startsWith("/") ? "^" : "/"}(?:${escaped(name)}|${wildcardSource(name)})/?$`, "s");
  } catch {
    throw new TmplError(ExitCode.usage, `--exclude ${written}: a range in brackets runs backwards.`);
  }
}

/** rsync's wildcards as a regular expression. Two stars and a slash at the start match at the top too. */
function wildcardSource(pattern: string): string {
  const parts = /^\*{2,}\/|\*\*|\\.|\[([!^]?)((?:\[:\w+:\]|\\.|.)(?:\[:\w+:\]|\\.|[^\]])*)\]|[^\w/]/gs;
  return pattern.replace(parts, (part, negation?: string, members?: string) => {
    if (members !== undefined) return `(?!/)[${negation && "^"}${classSource(members)}]`;
    if (/^\*+\/$/.test(part)) return "(?:.*/)?";
    return WILDCARDS[part] ?? escaped(part.slice(-1));
  });
}

function classSource(members: string): string {
  return members.replace(/\[:(\w+):\]|\\.|[^\w-]/gs, (part, name?: string) =>
    name === undefined ? escaped(part.slice(-1)) : (NAMED_CLASSES.get(name) ?? ""),
  );
}

function escaped(text: string): string {
  return text.replace(/[^\w/]/g, "\\$&");
}
