// Writes a `tmpl.yaml` that people can read, and that PyYAML's rules read back as the same values.

import { Document, type Node, Pair, Scalar, YAMLMap, YAMLSeq } from "yaml";
import { Dict, dumpYaml, resolvePlain, type Value } from "../../python/index.js";
import { Tagged } from "../text/values.js";

/** An item of a list, or only a comment in it. */
export interface Item {
  comment?: string;
  value?: Value;
}

const SHORT_ENOUGH = 90;

export function writeYaml(heading: string, sections: Record<string, Item[]>, services: Dict): string {
  const parts = Object.entries(sections).flatMap(([key, items]) => {
    const texts = items.map(({ comment, value }) => {
      const lines = comment?.split(/\r\n?|\n/).map((line) => `# ${printable(line)}`.trimEnd()) ?? [];
      return indented([...lines, ...(value === undefined ? [] : [stringify([value])])].join("\n"));
    });
    if (items.length === 0) return [];
    return items.some(({ value }) => value !== undefined)
      ? `${key}:\n${texts.join("\n\n")}`
      : texts.join("\n\n").replace(/^ +/gm, "");
  });
  const deploy = services.size > 0 ? [stringify(new Dict([["deploy", new Dict([["services", services]])]]))] : [];
  return `${[`# ${printable(heading)}\ndialect: ansible`, ...parts, ...deploy].join("\n\n")}\n`;
}

const indented = (text: string): string => text.replace(/^(?=.)/gm, "  ");
const printable = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029\ufeff]/gu, " ");

function stringify(value: Value): string {
  const document = new Document(undefined, { schema: "failsafe" });
  document.contents = nodeOf(value, "", 0);
  return document
    .toString({ lineWidth: 0, flowCollectionPadding: false, doubleQuotedMinMultiLineLength: Number.POSITIVE_INFINITY })
    .replace(/\n$/, "");
}

function nodeOf(value: Value, key: Value, depth: number): Node {
  if (value instanceof Tagged) return Object.assign(nodeOf(value.value, key, depth), { tag: value.tag });
  if (typeof value === "string") return textNode(value);
  if (!(value instanceof Dict) && !Array.isArray(value)) {
    const isMode =
      typeof value === "number" &&
      Number.isInteger(value) &&
      value > 0 &&
      typeof key === "string" &&
      key.endsWith("mode");
    const text = isMode ? `0${value.toString(8)}` : dumpYaml(value, new Map()).replace(/\n(?:\.\.\.\n)?$/, "");
    return Object.assign(new Scalar(text), { type: Scalar.PLAIN });
  }
  const node = Array.isArray(value)
    ? Object.assign(new YAMLSeq(), { items: value.map((item) => nodeOf(item, key, depth + 1)) })
    : Object.assign(new YAMLMap(), {
        items: value
          .entries()
          .map(([name, item]) => new Pair(nodeOf(name, "", depth + 1), nodeOf(item, name, depth + 1))),
      });
  const inner = Array.isArray(value) ? value : value.values();
  const isFlat = inner.every((item) => typeof item !== "object" && !String(item).includes("\n"));
  node.flow =
    depth > 1 &&
    key !== "when" &&
    isFlat &&
    inner.join(", ").length < SHORT_ENOUGH - 12 * inner.length &&
    !(value instanceof Dict && value.has("reload"));
  return node;
}

function textNode(text: string): Scalar {
  const isPlain =
    /^[\w/(.][ -~]*$/.test(text) &&
    !/[?]|: | #|[: ]$|\{[{%]/.test(text) &&
    !/^\d{4}-/.test(text) &&
    resolvePlain(text) === text;
  // Blank lines at the end of a block would run into those between the items.
  const isBlock = /^\S.*\n/.test(text) && !/[^\P{Cc}\n]|[\u2028\u2029\ufeff]|\n\s*\n$|\n +$/u.test(text);
  const quotes = /["\\]/.test(text) && !/['\p{Cc}]/u.test(text) ? Scalar.QUOTE_SINGLE : Scalar.QUOTE_DOUBLE;
  return Object.assign(new Scalar(text), { type: isPlain ? Scalar.PLAIN : isBlock ? Scalar.BLOCK_LITERAL : quotes });
}
