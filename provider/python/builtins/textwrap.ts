import { typeError, valueError } from "../errors.js";
import { countCodePoints } from "../values/text.js";
import { codePoints, sliceText, strip } from "./strings.js";
import { isAscii, unicodePattern, WORD } from "./unicode.js";

interface WrapOptions {
  width: number;
  /** A float will do for the width until a word has to be cut. */
  isWidthWhole: boolean;
  breakLongWords: boolean;
  breakOnHyphens: boolean;
}

/** Python's `textwrap.wrap`, for one line whose tabs stay as they are. */
export function wrap(text: string, options: WrapOptions): string[] {
  const { width } = options;
  if (!(width >= 1)) throw valueError(`invalid width ${width} (must be > 0)`);
  const pending = splitChunks(text, options.breakOnHyphens).reverse();
  const next = (): string => pending[pending.length - 1];
  const lines: string[] = [];
  while (pending.length > 0) {
    if (lines.length > 0 && strip(next()) === "") pending.pop();
    const line: string[] = [];
    let room = width;
    while (pending.length > 0 && countCodePoints(next()) <= room) {
      room -= countCodePoints(next());
      line.push(next());
      pending.pop();
    }
    if (pending.length > 0 && countCodePoints(next()) > width) {
      if (options.breakLongWords) {
        if (!options.isWidthWhole) throw typeError("the width must be an integer");
        const cut = findCut(next(), room, options.breakOnHyphens);
        line.push(sliceText(next(), 0, cut));
        pending[pending.length - 1] = sliceText(next(), cut);
      } else if (line.length === 0) line.push(...pending.splice(-1));
    }
    if (line.length > 0 && strip(line[line.length - 1]) === "") line.pop();
    if (line.length > 0) lines.push(line.join(""));
  }
  return lines;
}

/** A word too long for any line is cut after the last hyphen that fits, or else at the margin. */
function findCut(word: string, room: number, breakOnHyphens: boolean): number {
  const head = codePoints(word).slice(0, room);
  const hyphen = breakOnHyphens ? head.lastIndexOf("-") : -1;
  return hyphen > 0 && [...head.slice(0, hyphen)].some((character) => character !== "-") ? hyphen + 1 : room;
}

/** The runs of white space, and the pieces between which a line may break. */
function splitChunks(text: string, breakOnHyphens: boolean): string[] {
  if (!breakOnHyphens || !text.includes("-")) return text.match(/[\t-\r ]+|[^\t-\r ]+/g) ?? [];
  const [word, letter] = isAscii(text) ? ["\\w", "[A-Za-z_]"] : [WORD, "[\\p{L}\\p{Nl}\\p{No}_]"];
  const beforeDash = `(?<=[${word}!"'&.,?])`;
  const dash = `-{2,}(?=[${word}])`;
  const hyphen = `(?<=${letter}-?${letter})-(?=${letter}-?${letter})`;
  const piece = `[^\\t-\\r ]+?(?:${hyphen}|(?=[\\t-\\r ]|$)|${beforeDash}(?=${dash}))`;
  return text.match(unicodePattern(`[\\t-\\r ]+|${beforeDash}${dash}|${piece}`, "g")) ?? [];
}
