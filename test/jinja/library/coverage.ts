import { readRecordings } from "../recordings.js";

const groups = readRecordings()
  .filter(({ name }) => name.startsWith("library/"))
  .flatMap((recording) => recording.groups.filter((group) => !group.refused));
export const cases = groups.flatMap((group) => group.cases);
export const rendered = cases.filter(({ output }) => output !== undefined).map(({ template }) => template);

/** The names that no recorded case renders with. `usage` gives the pattern of a use. */
export function findUnused(names: string[], usage: (name: string) => string): string[] {
  const short = names.filter((name) => !name.includes("."));
  if (short.length === 0) throw new Error("there are no names to look for");
  return short.filter((name) => !rendered.some((template) => new RegExp(usage(name)).test(template)));
}
