import { ExitCode, TmplError } from "../common/index.js";
import { Dict, isList, type LoadedYaml, type Value, type YamlSource } from "../python/index.js";
import { restoreJsonNumbers } from "./json-numbers.js";
import type { Problems } from "./problems.js";
import { readText } from "./text.js";
import { isVault } from "./vault/cipher.js";
import { loadTagged, markDecrypted, UNSAFE_TAG } from "./vault/load.js";
import { Decrypted } from "./vault/values.js";
import { HOW_TO_UNLOCK, Vault } from "./vault/vault.js";
import { Wrapped } from "./wrapped.js";
import { loadChecked, pasteHint } from "./yaml-checks.js";

/** Reads and merges YAML files, and remembers where each of their values was written. */
export class Documents {
  readonly #loaded: { file: string; yaml: LoadedYaml }[] = [];
  readonly #merged = new WeakMap<object, readonly [under: Value, over: Value]>();

  constructor(private readonly vault = new Vault()) {}

  /**
   * An empty map if the file is empty, and `undefined` if it cannot be read. `text` is the file's, if it has been read.
   * With `onlyVariables` it is a file of Ansible's kind, in which JSON's numbers count.
   */
  read(file: string, problems: Problems, options: { text?: string; onlyVariables?: boolean } = {}): Dict | undefined {
    const { text = problems.attempt(() => readText(file)), onlyVariables } = options;
    if (text === undefined) return undefined;
    const exitCode = isVault(text) && !this.vault.hasPassword ? ExitCode.config : ExitCode.yaml;
    const opened = problems.attempt(() => this.vault.open(text, file, exitCode));
    const load = (source: string): LoadedYaml =>
      loadTagged({ text: source, isEncrypted: isVault(text) }, file, this.vault);
    const yaml = opened && loadChecked(opened.text, file, load, problems);
    if (!yaml) return undefined;
    if (onlyVariables) restoreJsonNumbers(yaml, opened.text);
    this.#loaded.push({ file, yaml });
    this.#noteTags(yaml, file, problems);
    if (opened.isEncrypted && yaml.value instanceof Dict) markDecrypted(yaml.value);
    if (yaml.value === null || yaml.value instanceof Dict) return yaml.value ?? new Dict();
    problems.fail(
      `${file}:1:1`,
      `the file must be a map of "key: value" lines, not ${describeKind(yaml.value)}.${pasteHint(opened.text)}`,
    );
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
