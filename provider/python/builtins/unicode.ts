/** Python's classes of characters, for JavaScript's regular expressions. */

/** What Python's `\w` matches, to be put between the brackets of a character class. */
export const WORD = "\\p{L}\\p{N}_";

const patterns = new Map<string, RegExp>();

/** A pattern made on first use: each Unicode property in a literal would add to the start-up time of every command. */
export function unicodePattern(source: string, flags = ""): RegExp {
  const key = flags ? `${flags}/${source}` : source;
  let pattern = patterns.get(key);
  if (!pattern) {
    pattern = new RegExp(source, `${flags}u`);
    patterns.set(key, pattern);
  }
  return pattern;
}

const NOT_ASCII = /[\x80-\uffff]/;

export function isAscii(text: string): boolean {
  return !NOT_ASCII.test(text);
}

/** Whether `str.isspace` holds for a UTF-16 code unit. */
export function isSpaceCode(code: number): boolean {
  if (code <= 0x20) return code >= 0x1c || (code >= 0x09 && code <= 0x0d);
  if (code < 0x85) return false;
  return (code >= 0x2000 && code <= 0x200a) || OTHER_SPACES.includes(code);
}

const OTHER_SPACES = [0x85, 0xa0, 0x1680, 0x2028, 0x2029, 0x202f, 0x205f, 0x3000];
