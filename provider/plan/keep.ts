// The wildcards of a purged folder's `keep`.

import { remember } from "../common/index.js";
import type { EntrySettings } from "./types.js";

type Matcher = (name: string) => boolean;

const matchers = new Map<string, Matcher>();

/** Tests a path, relative to a purged folder, against its `keep`. A wildcard with no slash matches a name at any depth. */
export function keepMatcher({ keep = [] }: EntrySettings): Matcher {
  if (keep.length === 0) return () => false;
  return remember(matchers, JSON.stringify(keep), () => compile(keep));
}

function compile(keep: string[]): Matcher {
  const picomatch: (patterns: string[], options: object) => Matcher = require("picomatch");
  const patterns = keep
    .map((each) => each.replace(/\/+$/, ""))
    .map((each) => (each.includes("/") ? each.replace(/^\.?\//, "") : `**/${each}`));
  // picomatch reads the `(1)` of `a (1).txt` as a group. A name is kept if it matches that way, or as in a shell.
  const asInShell = patterns.map((each) => each.replace(/[(){}|+@"\\]|(?<!\[)!/g, "\\$&"));
  // Without `posix`, `[!a]` would match `a`.
  return picomatch([...patterns, ...asInShell], { dot: true, flags: "s", nonegate: true, posix: true });
}
