import type { EntrySettings } from "./types.js";

const matchers = new Map<string, (name: string) => boolean>();

/** Tests a path, relative to a purged folder, against its `keep`. A wildcard with no slash matches a name at any depth. */
export function keepMatcher({ keep = [] }: EntrySettings): (name: string) => boolean {
  if (keep.length === 0) return () => false;
  const key = JSON.stringify(keep);
  const known = matchers.get(key);
  if (known) return known;
  const picomatch: (patterns: string[], options: object) => (name: string) => boolean = require("picomatch");
  const patterns = keep
    .map((each) => each.replace(/\/+$/, ""))
    .map((each) => (each.includes("/") ? each.replace(/^\.?\//, "") : `**/${each}`));
  matchers.set(key, picomatch(patterns, { dot: true, flags: "s", nonegate: true }));
  return matchers.get(key) as (name: string) => boolean;
}
