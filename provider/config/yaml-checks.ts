// Loads a YAML file that a person wrote, a configuration or an inventory, and names the cause of the usual mistakes.

import { ExitCode } from "../common/index.js";
import { type LoadedYaml, YamlError } from "../python/index.js";
import { nestedItems } from "./nested.js";
import type { Problems } from "./problems.js";

const tabbedLine = /^[ -]*\t/;
const mostTabsShown = 10;
const fence = /^```|^~~~/;
const noBreakSpace = /[\u00a0\u2007\u202f]/;
const spaceInSyntax = new RegExp(`^(?:[ -]*|[^#:]*:)${noBreakSpace.source}`);

/** Throws a `YamlError`. */
type Load = (text: string) => LoadedYaml;

/** Records each mistake and doubt. After a mistake the result is `undefined`, or only a guess. */
export function loadChecked(text: string, file: string, load: Load, problems: Problems): LoadedYaml | undefined {
  const yaml = parse(text, file, load, problems);
  if (!yaml) return undefined;
  for (const { line, column, reason } of yaml.warnings) problems.warn(`${file}:${line}:${column}`, `${reason}.`);
  if (noBreakSpace.test(text)) warnOfIndentedKeys(yaml, file, problems);
  return yaml;
}

/** What text copied from a web page brings with it: on the line at fault, or else on the first that shows it. */
export function pasteHint(text: string, lineAtFault = 0): string {
  const lines = text.split(/\r\n?|\n/);
  const hasOwn = fence.test(lines[lineAtFault - 1] ?? "") || noBreakSpace.test(lines[lineAtFault - 1] ?? "");
  const index = hasOwn ? lineAtFault - 1 : lines.findIndex((line) => fence.test(line) || spaceInSyntax.test(line));
  if (index < 0) return "";
  if (fence.test(lines[index])) return ` Remove the Markdown fence${hasOwn ? "" : ` on line ${index + 1}`}.`;
  return ` ${hasOwn ? "The line" : `Line ${index + 1}`} has a no-break space, which YAML does not take for a space.`;
}

function warnOfIndentedKeys({ value, sourceOf }: LoadedYaml, file: string, problems: Problems): void {
  for (const { container, key } of nestedItems(value)) {
    const at = typeof key === "string" && noBreakSpace.test(key.charAt(0)) && sourceOf(container, key);
    const message = "the line is indented with no-break spaces, so they are part of its key.";
    if (at) problems.warn(`${file}:${at.line}:${at.column}`, message);
  }
}

function tryToLoad(text: string, load: Load): LoadedYaml | YamlError {
  try {
    return load(text);
  } catch (error) {
    if (error instanceof YamlError) return error;
    throw error;
  }
}

function parse(text: string, file: string, load: Load, problems: Problems): LoadedYaml | undefined {
  const result = tryToLoad(text, load);
  if (!(result instanceof YamlError)) return result;
  const lines = text.split(/\r\n?|\n/);
  if (!tabbedLine.test(lines[result.line - 1] ?? "") && !/\btabs?\b/.test(result.reason)) {
    problems.fail(
      `${file}:${result.line}:${result.column}`,
      `${result.reason}.${pasteHint(text, result.line) || colonHint(result)}`,
      ExitCode.yaml,
    );
    return undefined;
  }

  const isAtFault = (line: string, index: number): boolean =>
    index + 1 === result.line || /^[ -]*\t\s*[^\s#]/.test(line);
  const tabbed = [...lines.entries()].filter(([index, line]) => index + 1 >= result.line && isAtFault(line, index));
  for (const [index, line] of tabbed.slice(0, mostTabsShown)) {
    const place = `${file}:${index + 1}:${line.indexOf("\t") + 1 || result.column}`;
    problems.fail(place, "YAML cannot be indented with a tab. Use spaces.", ExitCode.yaml);
  }
  return loadWithSpaces(lines, load);
}

function colonHint({ reason }: YamlError): string {
  return /^implicit (?:map )?keys need/.test(reason) ? " Each name in a map needs a colon after it." : "";
}

/** A guess at what the tabs meant. It serves only to find the file's other mistakes in the same run. */
function loadWithSpaces(lines: string[], load: Load): LoadedYaml | undefined {
  for (const width of [2, 4, 8, 1]) {
    const widen = (blanks: string): string => blanks.replaceAll("\t", " ".repeat(width));
    const result = tryToLoad(lines.map((line) => line.replace(/^[ \t-]+/, widen)).join("\n"), load);
    if (!(result instanceof YamlError)) return result;
  }
  return undefined;
}
