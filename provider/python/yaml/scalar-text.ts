import type { CST, Scalar } from "yaml";
import { yamlPackage } from "./parse.js";

/** A scalar's text, corrected where the `yaml` package reads other text than PyYAML does. */
export function readScalarText(source: string, { srcToken: token, source: text }: Scalar.Parsed): string {
  if (token?.type === "block-scalar") return readBlockScalar(source, token);
  if (token?.type !== "double-quoted-scalar" || !token.source.includes("\\\n")) return text;
  // Each blank line after an escaped line break is a line break of the text.
  const spelt = token.source.replace(/\\\n((?:[ \t]*\n)+)[ \t]*|\\./gs, (match, blanks?: string) =>
    blanks === undefined ? match : blanks.replace(/[ \t]*\n/g, "\\n"),
  );
  return yamlPackage().CST.resolveAsScalar({ ...token, source: spelt, end: [] }).value;
}

/**
 * The text of a `|` or `>` scalar as PyYAML reads it. The `yaml` package differs in two ways that reach files: it
 * adds a line break where the document ends without one, and it drops last lines that hold only spaces.
 */
function readBlockScalar(source: string, token: CST.BlockScalar): string {
  const header = (token.props[0] as CST.SourceToken).source;
  const start = source.indexOf("\n", token.offset) + 1 || source.length;
  const explicit = /[1-9]/.exec(header);
  const indent = explicit ? token.indent + Number(explicit[0]) : detectIndent(source, start, token.indent + 1);
  let text = "";
  let previous: string | undefined;
  let breaks = 0;
  for (let at = start; at < source.length; ) {
    const end = source.indexOf("\n", at);
    const whole = source.slice(at, end < 0 ? undefined : end);
    if (/[^ ]/.test(whole.slice(0, indent))) break;
    const line = whole.slice(indent);
    if (line !== "") {
      const folds = header[0] === ">" && previous !== undefined && !/^[ \t]/.test(previous) && !/^[ \t]/.test(line);
      text += (folds ? "\n".repeat(breaks - 1) || " " : "\n".repeat(breaks)) + line;
      previous = line;
      breaks = 0;
    }
    if (end < 0) break;
    breaks++;
    at = end + 1;
  }
  if (header.includes("+")) return text + "\n".repeat(breaks);
  return header.includes("-") || previous === undefined || breaks === 0 ? text : `${text}\n`;
}

function detectIndent(source: string, start: number, least: number): number {
  const leading = /[ \n]*/y;
  leading.lastIndex = start;
  return (leading.exec(source)?.[0] ?? "").split("\n").reduce((most, spaces) => Math.max(most, spaces.length), least);
}
