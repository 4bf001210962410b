import { ExitCode, TmplError } from "../common/index.js";
import { Dict, isList, type LoadedYaml, type Value, YamlError, type YamlSource } from "../python/index.js";
import type { Problems } from "./problems.js";
import { readText } from "./text.js";
import { isVault } from "./vault/cipher.js";
import { loadTagged, markDecrypted, UNSAFE_TAG } from "./vault/load.js";
import { Decrypted } from "./vault/values.js";
import { type FileText, HOW_TO_UNLOCK, Vault } from "./vault/vault.js";
import { Wrapped } from "./wrapped.js";

const tabbedLine = /^[ -]*\t/;
const mostTabsShown = 10;

/** Reads and merges YAML files, and remembers where each of their values was written. */
export class Documents {
  readonly #loaded: { file: string; yaml: LoadedYaml }[] = [];
  readonly #merged = new WeakMap<object, readonly [under: Value, over: Value]>();

  constructor(private readonly vault = new Vault()) {}

  /** An empty map if the file is empty, and `undefined` if it cannot be read. `text` is the file's, if it has been read. */
  read(file: string, problems: Problems, text = problems.attempt(() => readText(file))): Dict | undefined {
    if (text === undefined) return undefined;
    const exitCode = isVault(text) && !this.vault.hasPassword ? ExitCode.config : ExitCode.yaml;
    const opened = problems.attempt(() => this.vault.open(text, file, exitCode));
    const load = (source: string): LoadedYaml | YamlError =>
      this.#tryToLoad({ text: source, isEncrypted: isVault(text) }, file);
    const yaml = opened && parse(opened.text, file, load, problems);
    if (!yaml) return undefined;
    this.#loaded.push({ file, yaml });
    this.#noteTags(yaml, file, problems);
    if (opened.isEncrypted && yaml.value instanceof Dict) markDecrypted(yaml.value);
    for (const { line, column, reason } of yaml.warnings) problems.warn(`${file}:${line}:${column}`, `${reason}.`);
    for (const key of yaml.value instanceof Dict ? yaml.value.keys() : []) {
      if (typeof key !== "string" || !key.startsWith("\u00a0")) continue;
      problems.warn(
        this.placeOf(yaml.value, key),
        "the line is indented with no-break spaces, so they are part of its key.",
      );
    }
    if (yaml.value === null || yaml.value instanceof Dict) return yaml.value ?? new Dict();
    problems.fail(`${file}:1:1`, `the file must be a map of "key: value" lines, not ${describeKind(yaml.value)}.`);
    return undefined;
  }

  /** Maps merge key by key, lists are joined, and anything else is replaced. Neither side is changed. */
  merge(under: Value | undefined, over: Value): Value {
    if (under instanceof Decrypted || over instanceof Decrypted) {
      const inner = contentOf(over);
      const merged = this.merge(under === undefined ? under : contentOf(under), inner);
      return merged === inner ? over : new Decrypted(merged);
    }
    let result: Value;
    if (under instanceof Dict && over instanceof Dict) {
      const dict = new Dict(under);
      for (const [key, value] of over) dict.set(key, this.merge(under.get(key), value));
      result = dict;
    } else if (isList(under) && isList(over)) result = under.concat(over);
    else return over;
    this.#merged.set(result, [under, over]);
    return result;
  }

  /** `file:line:column` of a key or an item, or of the value under it. */
  placeOf(container: Value, key: Value, part: "key" | "value" = "key"): string {
    return this.findPlace(container, key, part) ?? this.#loaded[0].file;
  }

  /** Nothing, if it is in none of these files. */
  findPlace(container: Value, key: Value, part: "key" | "value" = "key"): string | undefined {
    const source = this.#sourceOf(container, key);
    if (!source) return undefined;
    const { line, column } = part === "key" ? source : source.value;
    return `${source.file}:${line}:${column}`;
  }

  /** A scalar as it was typed: `0644`, not 420. */
  textOf(container: Value, key: Value): string | undefined {
    const value = container instanceof Dict ? container.get(key) : (container as Value[])[Number(key)];
    return value instanceof Wrapped && value.isSecret ? undefined : this.#sourceOf(container, key)?.text;
  }

  #tryToLoad(text: FileText, file: string): LoadedYaml | YamlError {
    try {
      return loadTagged(text, file, this.vault);
    } catch (error) {
      if (error instanceof YamlError) return error;
      throw error;
    }
  }

  #noteTags({ tags }: LoadedYaml, file: string, problems: Problems): void {
    for (const { tag, line, column } of tags) {
      if (tag !== UNSAFE_TAG && this.vault.hasPassword) continue;
      const message =
        tag === UNSAFE_TAG
          ? `the tag ${tag} needs "dialect: ansible". Without that no variable is a template, so the tag can go.`
          : `the tag ${tag} marks an encrypted value. ${HOW_TO_UNLOCK}`;
      problems.outsideDialect.add(new TmplError(ExitCode.yaml, `${file}:${line}:${column}: ${message}`));
    }
  }

  #sourceOf(container: Value, key: Value): (YamlSource & { file: string }) | undefined {
    let [owner, index] = [container, key];
    for (let sides = this.#merged.get(owner as object); sides; sides = this.#merged.get(owner as object)) {
      const [under, over] = sides;
      if (over instanceof Dict) owner = over.has(index) ? over : under;
      else if (Number(index) < (under as Value[]).length) owner = under;
      else [owner, index] = [over, Number(index) - (under as Value[]).length];
    }
    for (const { file, yaml } of this.#loaded) {
      const source = yaml.sourceOf(owner, index);
      if (source) return { file, ...source };
    }
    return undefined;
  }
}

/** Names a value's type and never the value, which may be a secret. */
export function describeKind(value: Value): string {
  if (value === null) return "empty";
  if (value instanceof Wrapped) return value.isSecret ? "an encrypted value" : "text that is tagged !unsafe";
  if (value instanceof Dict) return "a map";
  if (Array.isArray(value)) return "a list";
  return typeof value === "boolean" ? "true or false" : typeof value === "string" ? "text" : "a number or a date";
}

function contentOf(value: Value): Value {
  return value instanceof Decrypted ? value.open() : value;
}

type Load = (text: string) => LoadedYaml | YamlError;

function parse(text: string, file: string, load: Load, problems: Problems): LoadedYaml | undefined {
  const result = load(text);
  if (!(result instanceof YamlError)) return result;
  const lines = text.split(/\r\n?|\n/);
  if (!tabbedLine.test(lines[result.line - 1] ?? "") && !/\btabs?\b/.test(result.reason)) {
    problems.fail(
      `${file}:${result.line}:${result.column}`,
      `${result.reason}.${pasteHint(lines[result.line - 1])}`,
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

/** What text copied from a web page brings with it. */
function pasteHint(line = ""): string {
  if (line.startsWith("```")) return " Remove the Markdown fence.";
  return line.includes("\u00a0") ? " The line has a no-break space, which YAML does not take for a space." : "";
}

/** A guess at what the tabs meant. It serves only to find the file's other mistakes in the same run. */
function loadWithSpaces(lines: string[], load: Load): LoadedYaml | undefined {
  for (const width of [2, 4, 8, 1]) {
    const widen = (blanks: string): string => blanks.replaceAll("\t", " ".repeat(width));
    const result = load(lines.map((line) => line.replace(/^[ \t-]+/, widen)).join("\n"));
    if (!(result instanceof YamlError)) return result;
  }
  return undefined;
}
