import {
  argumentError,
  compareText,
  countCodePoints,
  countOccurrences,
  escapeValue,
  Markup,
  type Runtime,
  repr,
  sliceText,
  split,
  textWithMethod,
  toIndex,
  toList,
  toText,
  truthy,
  unicodePattern,
  type Value,
  WHITESPACE,
  WORD,
} from "../../../python/index.js";

const VISIBLE = `[^${WHITESPACE}]`;
const LABEL = `[${WORD}%-]`;
const DIGIT = "\\p{Nd}";
const HEXADECIMAL = `[${DIGIT}a-f]{0,4}`;
const HOSTS = [
  `(?:https?://|www\\.)(?:${LABEL}+\\.)*(?:[a-zİı]{2,63}|xn--[${WORD}%]{2,59})`,
  `(?:${LABEL}{2,63}\\.)+(?:com|net|org|edu|gov|mil|int|info)`,
  `https?://${DIGIT}{1,3}(?:\\.${DIGIT}{1,3}){3}`,
  `https?://\\[(?:${HEXADECIMAL}:){2}(?:${HEXADECIMAL}:?){1,6}\\]`,
];
const WEB_ADDRESS = `^(?:${HOSTS.join("|")})(?::${DIGIT}{1,5})?(?:[/?#]${VISIBLE}*)?$`;
const MAIL_ADDRESS = `^${VISIBLE}+@[${WORD}][${WORD}.-]*\\.[${WORD}]+$`;

const BRACKETS = [
  ["(", ")"],
  ["<", ">"],
  ["&lt;", "&gt;"],
];

/** The `urlize` filter. */
export function urlize(
  runtime: Runtime,
  value: Value,
  limit: Value = null,
  nofollow: Value = false,
  target: Value = null,
  rel: Value = null,
  extraSchemes: Value = null,
): Value {
  const relations = [rel, truthy(nofollow) && "nofollow", runtime.policy("urlize.rel")]
    .filter(truthy)
    .flatMap((words) => split(textWithMethod(words, "split")));
  const attributes =
    attribute("rel", [...new Set(relations)].sort(compareText).join(" ")) +
    attribute("target", target ?? runtime.policy("urlize.target"));
  const schemes = toList(extraSchemes ?? runtime.policy("urlize.extra_schemes") ?? []).map(checkScheme);

  const link = (word: string): string => {
    if (unicodePattern(WEB_ADDRESS, "i").test(word)) {
      const isLong = limit !== null && countCodePoints(word) > toIndex(limit);
      const label = isLong ? `${sliceText(word, 0, toIndex(limit))}...` : word;
      return `<a href="${/^https?:\/\//.test(word) ? "" : "https://"}${word}"${attributes}>${label}</a>`;
    }
    const address = word.startsWith("mailto:") ? word.slice("mailto:".length) : /^www\.|^@|:/.test(word) ? "" : word;
    if (unicodePattern(MAIL_ADDRESS).test(address)) return `<a href="mailto:${address}">${address}</a>`;
    const isExtra = schemes.some((scheme) => word !== scheme && word.startsWith(scheme));
    return isExtra ? `<a href="${word}"${attributes}>${word}</a>` : word;
  };

  const text = escapeValue(value).text.replace(unicodePattern(`${VISIBLE}+`, "g"), (word) => {
    const [before, middle, after] = splitPunctuation(word);
    return before + link(middle) + after;
  });
  return runtime.autoescape ? new Markup(text) : text;
}

function attribute(name: string, value: Value): string {
  return truthy(value) ? ` ${name}="${escapeValue(value)}"` : "";
}

function checkScheme(value: Value): string {
  const scheme = toText(value, "a scheme");
  if (unicodePattern(`^[${WORD}.+-]{2,}:/{0,2}$`).test(scheme)) return scheme;
  throw argumentError(`${repr(scheme)} is not a valid URI scheme prefix`);
}

/** Punctuation around a word is no part of a link, but for brackets that close ones opened inside it. */
function splitPunctuation(word: string): [before: string, middle: string, after: string] {
  const start = /^(?:[(<]|&lt;)*/.exec(word)?.[0].length ?? 0;
  let end = start + word.slice(start).search(/(?:[)>.,]|&gt;)*$/);
  for (const [open, close] of BRACKETS) {
    const opened = countOccurrences(word.slice(start, end), open);
    if (opened <= countOccurrences(word.slice(start, end), close)) continue;
    for (let left = opened; left > 0 && word.includes(close, end); left--)
      end = word.indexOf(close, end) + close.length;
  }
  return [word.slice(0, start), word.slice(start, end), word.slice(end)];
}
