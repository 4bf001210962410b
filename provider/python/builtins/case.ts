import { isAscii, unicodePattern } from "./unicode.js";

const CASED = "\\p{Cased}";

/** `str.capitalize`. */
export function capitalize(text: string): string {
  if (isAscii(text)) return text.charAt(0).toUpperCase() + text.slice(1).toLowerCase();
  const [first] = text;
  return titleCase(first) + text.toLowerCase().slice(first.toLowerCase().length);
}

/** `str.title`: a word is a run of letters that have case. */
export function title(text: string): string {
  if (isAscii(text)) return text.replace(/[A-Za-z]+/g, capitalize);
  let isInWord = false;
  return mapCharacters(text, (character, lower) => {
    const result = isInWord ? lower : titleCase(character);
    isInWord = unicodePattern(CASED).test(character);
    return result;
  });
}

/** `str.swapcase`. */
export function swapCase(text: string): string {
  return mapCharacters(text, (character, lower) => {
    if (unicodePattern("\\p{Uppercase}").test(character)) return lower;
    return unicodePattern("\\p{Lowercase}").test(character) ? character.toUpperCase() : character;
  });
}

/** `str.casefold`. Dotless i has no folding, and Cherokee folds to upper case. */
export function caseFold(text: string): string {
  return Array.from(text, (character) => {
    if (character === "ı") return character;
    const upper = character.toLowerCase().toUpperCase();
    return /[\u13a0-\u13f5]/.test(upper) ? upper : Array.from(upper, (part) => part.toLowerCase()).join("");
  }).join("");
}

/** `str.islower`. */
export function isLower(text: string): boolean {
  return unicodePattern("\\p{Lowercase}").test(text) && !unicodePattern("[\\p{Uppercase}\\p{Lt}]").test(text);
}

/** `str.isupper`. */
export function isUpper(text: string): boolean {
  return unicodePattern("\\p{Uppercase}").test(text) && !unicodePattern("[\\p{Lowercase}\\p{Lt}]").test(text);
}

/** `str.istitle`. */
export function isTitle(text: string): boolean {
  const misplaced = unicodePattern(`${CASED}[\\p{Uppercase}\\p{Lt}]|(?<!${CASED})\\p{Lowercase}`);
  return unicodePattern(CASED).test(text) && !misplaced.test(text);
}

/** `change` also gets each character's lower case, which for a sigma depends on its neighbours. */
function mapCharacters(text: string, change: (character: string, lower: string) => string): string {
  const lowered = text.toLowerCase();
  let at = 0;
  return Array.from(text, (character) => {
    const start = at;
    at += character.toLowerCase().length;
    return change(character, lowered.slice(start, at));
  }).join("");
}

const DIGRAPHS = "ǅǈǋǲ";

/** JavaScript has no title case. It is upper case, but for digraphs, ligatures, Georgian and Greek iota subscripts. */
function titleCase(character: string): string {
  const upper = character.toUpperCase();
  const digraph = [...DIGRAPHS].find((candidate) => candidate.toUpperCase() === upper);
  if (digraph) return digraph;
  if (/[\u10d0-\u10ff]/.test(character)) return character;
  const [first, ...rest] = upper;
  if (rest.length === 0 || character === "ŉ") return upper;
  if (!/[\u1f80-\u1fff]/.test(character) || !upper.endsWith("Ι")) return first + rest.join("").toLowerCase();
  const subscripted = `${upper.slice(0, -1)}\u0345`;
  return subscripted.normalize().length === 1 ? subscripted.normalize() : subscripted;
}
