// Matches one name against one part of a pattern: what stands between two slashes.

const CLASSES: Record<string, string> = {
  alnum: "a-zA-Z0-9",
  alpha: "a-zA-Z",
  ascii: "\\x00-\\x7f",
  blank: " \\t",
  cntrl: "\\x00-\\x1f\\x7f",
  digit: "0-9",
  graph: "!-~",
  lower: "a-z",
  print: " -~",
  punct: "!-\\/:-@\\[-`\\{-~",
  space: " \\t-\\r",
  upper: "A-Z",
  word: "\\w",
  xdigit: "A-Fa-f0-9",
};

const TOKEN = /\*+|\[([!^]?)((?:\[:\w+:\]|.)(?:\[:\w+:\]|[^\]])*)\]|./gsu;
const MEMBER = /\[:(\w+):\]|(.)-(.)|./gsu;

export function hasWildcard(part: string): boolean {
  return /[*?[]/.test(part);
}

/** As in a shell: `*`, `?` and `[abc]`, and no hidden name unless the part spells its dot. */
export function compileName(part: string): RegExp {
  const source = part.replace(TOKEN, (token, negated?: string, members?: string) => {
    if (members === undefined) return token.startsWith("*") ? ".*" : token === "?" ? "." : literal(token);
    const set = `[${negated ? "^" : ""}${members.replace(MEMBER, translateMember)}]`;
    // Web frameworks have folders with names such as [id].
    return negated || /[-*?.]/.test(members) ? set : `(?:${set}|${literal(token)})`;
  });
  return new RegExp(`^${/^(?:[*?]|\[[!^])/.test(part) ? "(?!\\.)" : ""}${source}$`, "su");
}

function translateMember(member: string, name?: string, from?: string, to?: string): string {
  if (name !== undefined && Object.hasOwn(CLASSES, name)) return CLASSES[name];
  if (from === undefined || to === undefined) return literal(member);
  return codeOf(from) <= codeOf(to) ? `${literal(from)}-${literal(to)}` : "";
}

function literal(text: string): string {
  return text.replace(/\W/gu, (character) => `\\u{${codeOf(character).toString(16)}}`);
}

function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}
