import { weighText } from "../budget.js";
import { TemplateRuntimeError, unsupported } from "../errors.js";
import { Dict } from "../values/dict.js";
import { Tuple, typeName, type Value } from "../values/object.js";
import { compare } from "../values/protocols.js";
import { compareText, countCodePoints, repr, WHITESPACE } from "../values/text.js";
import { Bytes } from "./bytes.js";
import { PySet } from "./set.js";
import { splitLines } from "./strings.js";

const WIDTH = 80;

/** Python's `pprint.pformat`. */
export function prettyFormat(value: Value): string {
  return layOut(value, 0, 0, true);
}

/** `indent` columns are taken on the left, and `reserved` on the right of the last line, for closing brackets. */
function layOut(value: Value, indent: number, reserved: number, isRoot = false): string {
  const line = oneLine(value, []);
  if (countCodePoints(line) <= WIDTH - indent - reserved) return line;
  if (typeof value === "string") return layOutText(value, indent, reserved, isRoot);
  if (value instanceof Bytes || value instanceof PySet) throw unsupported(`pprint of long ${typeName(value)}`);
  const separator = `,\n${" ".repeat(indent + 1)}`;
  if (value instanceof Dict) {
    const entries = sortEntries(value).map(([key, item], index) => {
      const label = `${oneLine(key, [])}: `;
      return label + layOut(item, indent + 1 + countCodePoints(label), index === value.size - 1 ? reserved + 1 : 1);
    });
    return `{${entries.join(separator)}}`;
  }
  if (!isPlainSequence(value)) return line;
  const [open, close] = bracketsOf(value);
  const items = value.map((item, at) =>
    layOut(item, indent + 1, at === value.length - 1 ? reserved + close.length : 1),
  );
  return open + items.join(separator) + close;
}

const WORD_AND_SPACE = new RegExp(`[^${WHITESPACE}]*[${WHITESPACE}]*`, "g");

/** Long text becomes adjacent literals, broken after line breaks and after spaces. */
function layOutText(text: string, indent: number, reserved: number, isRoot: boolean): string {
  const margin = indent + Number(isRoot);
  const lines = splitLines(text, true);
  const fits = (piece: string, isLast: boolean): boolean =>
    countCodePoints(repr(piece)) <= WIDTH - margin - (isLast ? reserved + Number(isRoot) : 0);
  const pieces = lines.flatMap((line, index) => {
    const isLastLine = index === lines.length - 1;
    if (fits(line, isLastLine)) return [line];
    const words = (line.match(WORD_AND_SPACE) ?? []).filter(Boolean);
    const filled = [""];
    for (const [at, word] of words.entries()) {
      if (fits(filled[filled.length - 1] + word, isLastLine && at === words.length - 1))
        filled[filled.length - 1] += word;
      else filled.push(word);
    }
    return filled.filter(Boolean);
  });
  if (pieces.length <= 1) return repr(text);
  const body = pieces.map(repr).join(`\n${" ".repeat(margin)}`);
  return isRoot ? `(${body})` : body;
}

function oneLine(value: Value, parents: Value[]): string {
  if (!(value instanceof Dict) && !isPlainSequence(value)) return repr(value);
  if (parents.includes(value)) throw unsupported("pprint of a value that holds itself");
  const inner = (item: Value): string => oneLine(item, [...parents, value]);
  if (value instanceof Dict) {
    const entries = sortEntries(value).map(([key, item]) => `${inner(key)}: ${inner(item)}`);
    return weighText(`{${entries.join(", ")}}`);
  }
  const [open, close] = bracketsOf(value);
  return weighText(open + value.map(inner).join(", ") + close);
}

function isPlainSequence(value: Value): value is Value[] {
  return Array.isArray(value) && !(value instanceof Tuple && value.fields);
}

function bracketsOf(sequence: Value[]): [string, string] {
  return sequence instanceof Tuple ? ["(", sequence.length === 1 ? ",)" : ")"] : ["[", "]"];
}

/** Keys that cannot be compared go by the names of their types. */
function sortEntries(dict: Dict): [Value, Value][] {
  return dict.entries().sort(([left], [right]) => {
    try {
      return compare(left, right);
    } catch (error) {
      if (!(error instanceof TemplateRuntimeError)) throw error;
      if (typeName(left) === typeName(right)) throw unsupported("pprint of keys of one type that have no order");
      return compareText(qualifiedName(left), qualifiedName(right));
    }
  });
}

function qualifiedName(value: Value): string {
  return typeName(value).replace(/^date/, "datetime.date").replace("Markup", "markupsafe.Markup");
}
