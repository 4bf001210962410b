// Styled lines, and the few functions that lay them out and make them harmless to a terminal.

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, magenta: 35, cyan: 36 } as const;

export type Style = keyof typeof STYLES;

/** Plain text, or text in a style: `["red", "failed"]`. Escape sequences come from styles alone, never from text. */
export type Span = string | readonly [Style, string];

export type Line = readonly Span[];

// Controls apart from the tab, the marks that reorder text, and those that end a line or hide in one.
const UNSAFE = /[^\P{Cc}\t]|[\p{Bidi_Control}\u200b\u2028\u2029\ufeff]/gu;
const NAMED: Record<string, string> = { "\n": "\\n", "\r": "\\r" };

/** Spells out every character that a terminal would obey or hide, newlines included. */
export function neutralize(text: string): string {
  return text.replace(UNSAFE, (character) => {
    const code = character.charCodeAt(0);
    return NAMED[character] ?? (code < 0x100 ? `\\x${hex(code, 2)}` : `\\u${hex(code, 4)}`);
  });
}

/** JSON that is as harmless on a terminal as our other output, and parses to the same value. */
export function safeJson(value: unknown): string {
  return JSON.stringify(value, undefined, 2).replace(UNSAFE, (character) =>
    character === "\n" ? character : `\\u${hex(character.charCodeAt(0), 4)}`,
  );
}

export function paint(line: Line, color: boolean): string {
  let painted = "";
  for (const span of line) {
    if (typeof span === "string") painted += neutralize(span);
    else painted += color ? `\x1b[${STYLES[span[0]]}m${neutralize(span[1])}\x1b[0m` : neutralize(span[1]);
  }
  return painted;
}

/** `1 host`, `2 hosts`. */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Joins items with commas into lines of at most `width` columns. An item is never split. */
export function wrapList(items: readonly string[], width: number): string[] {
  const lines: string[] = [];
  let line = "";
  for (const [index, item] of items.entries()) {
    const word = index === items.length - 1 ? item : `${item},`;
    if (line !== "" && line.length + 1 + word.length > width) {
      lines.push(line);
      line = "";
    }
    line += line === "" ? word : ` ${word}`;
  }
  return line === "" ? lines : [...lines, line];
}

/** The width of a column of names. A name beyond the limit overhangs, so that it cannot push all the others aside. */
export function columnWidth(names: readonly string[], limit = 32): number {
  return names.reduce((width, name) => (name.length > limit ? width : Math.max(width, name.length)), 0);
}

export function widthOf(line: Line): number {
  return line.reduce((sum, span) => sum + (typeof span === "string" ? span : span[1]).length, 0);
}

/** Without the padding of its last columns. */
export function trimEnd(line: Line): Line {
  const end = line.findLastIndex((span) => typeof span !== "string" || span.trim() !== "");
  return line.slice(0, end + 1);
}

export function commas(spans: readonly Span[]): Span[] {
  return spans.flatMap((span, index) => (index === 0 ? [span] : [", ", span]));
}

export function splitLines(text: string): string[] {
  return text.trimEnd().split(/\r?\n/);
}

function hex(code: number, digits: number): string {
  return code.toString(16).padStart(digits, "0");
}
