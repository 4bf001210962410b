import { Dict } from "../../../python/index.js";

/** The lines of each option's value. */
type Section = Map<string, string[]>;

/** Python follows no more references than this. */
const DEEPEST = 10;
/** References can multiply a text at every level. */
const LONGEST = 1_000_000;

/** What Python's ConfigParser makes of a text, or `undefined` where it raises. */
export function readIni(text: string): Dict | undefined {
  const sections = parse(text);
  if (!sections) return undefined;
  const defaults: Section = sections.get("DEFAULT") ?? new Map();
  sections.delete("DEFAULT");
  const result = new Dict();
  for (const [title, own] of sections) {
    const options = new Map([...own, ...[...defaults].filter(([name]) => !own.has(name))]);
    const values = new Dict();
    for (const name of options.keys()) {
      const value = expand(options, name, 1, { left: LONGEST });
      if (value === undefined) return undefined;
      values.set(name, value);
    }
    result.set(title, values);
  }
  return result;
}

function parse(text: string): Map<string, Section> | undefined {
  const sections = new Map<string, Section>();
  let section: Section | undefined;
  let open: { lines: string[]; indent: number } | undefined;
  for (const raw of text.split("\n")) {
    const line = raw.trim();
    const indent = raw.search(/\S/);
    if (/^[#;]/.test(line)) continue;
    if (line === "" || (open && indent > open.indent)) {
      open?.lines.push(line);
      continue;
    }
    const title = /^\[(.+)\]/.exec(line)?.[1];
    if (title !== undefined) {
      if (title !== "DEFAULT" && sections.has(title)) return undefined;
      section = sections.get(title) ?? new Map();
      sections.set(title, section);
      open = undefined;
      continue;
    }
    const at = line.search(/[=:]/);
    const name = line.slice(0, at).trim().toLowerCase();
    if (at <= 0 || !section || section.has(name)) return undefined;
    open = { lines: [line.slice(at + 1).trim()], indent };
    section.set(name, open.lines);
  }
  return sections;
}

/** Replaces `%%` and `%(option)s`. Any other `%` is a mistake. */
function expand(options: Section, name: string, depth: number, room: { left: number }): string | undefined {
  const text = options.get(name)?.join("\n").trimEnd();
  if (!text?.includes("%")) return text;
  if (depth > DEEPEST) return undefined;
  let result = "";
  for (const [piece, reference] of text.matchAll(/%\(([^)]+)\)s|%%?|[^%]+/g)) {
    const value = reference ? expand(options, reference.toLowerCase(), depth + 1, room) : piece.replace("%%", "%");
    if (value === undefined || piece === "%") return undefined;
    room.left -= value.length + 1;
    if (room.left < 0) return undefined;
    result += value;
  }
  return result;
}
