import { toOptionalText } from "../builtins/arguments.js";
import { typeError } from "../errors.js";
import { toIndex } from "../values/numbers.js";
import type { Value } from "../values/object.js";
import { truthy } from "../values/protocols.js";
import { type CollectionNode, represent, type ScalarNode, type YamlNode } from "./represent.js";
import { implicitType } from "./scalars.js";
import { UNPRINTABLE, Writer } from "./writer.js";

const OPTIONS = [
  "indent",
  "width",
  "sort_keys",
  "default_flow_style",
  "default_style",
  "explicit_start",
  "explicit_end",
];

/**
 * `yaml.dump(value, allow_unicode=True, **options)` through libyaml, as Ansible calls it. The `yaml` package quotes,
 * folds and indents by other rules, so it cannot write these bytes.
 */
export function dumpYaml(value: Value, options: ReadonlyMap<string, Value>): string {
  for (const name of options.keys()) {
    if (!OPTIONS.includes(name))
      throw typeError(`the YAML option '${name}' is not supported; use ${OPTIONS.join(", ")}`);
  }
  const option = (name: string): Value => options.get(name) ?? null;
  const style = toOptionalText(option("default_style"), "default_style") ?? "";
  const root = represent(value, {
    style: ["'", '"', "|", ">"].includes(style) ? style : "",
    isFlow: option("default_flow_style") === null ? undefined : truthy(option("default_flow_style")),
    sortsKeys: !options.has("sort_keys") || truthy(option("sort_keys")),
  });
  const [indent, width] = [toIndex(option("indent") ?? 2), toIndex(option("width") ?? 80)];
  const step = indent >= 2 && indent <= 9 ? indent : 2;
  const writer = new Writer(step, width < 0 ? Number.POSITIVE_INFINITY : width > step * 2 ? width : 80);

  if (truthy(option("explicit_start"))) writer.word("---");
  new Emitter(writer).emit(root, "item");
  writer.startLine();
  return writer.text + (truthy(option("explicit_end")) || writer.isOpenEnded ? "...\n" : "");
}

/** What a node is to its parent. A `key` is one that fits before a colon; a longer one is written as a `value`. */
type Role = "item" | "key" | "value";

const LONGEST_KEY = 128;
const HAS_BREAK = /[\n\r\x85\u2028\u2029]/;

class Emitter {
  private readonly written = new Set<YamlNode>();
  private isInFlow = false;

  constructor(private readonly writer: Writer) {}

  emit(node: YamlNode, role: Role): void {
    const { writer, isInFlow } = this;
    const { indent } = writer;
    if (this.written.has(node)) {
      writer.word(`*${node.anchor}${role === "key" ? " " : ""}`);
      return;
    }
    if (node.anchor) {
      this.written.add(node);
      writer.word(`&${node.anchor}`);
    }
    if ("text" in node || isInFlow || node.isFlow || node.children.length === 0) {
      writer.indent = Math.max(indent, 0) + writer.step;
      if ("text" in node) this.emitScalar(node, role);
      else this.emitFlow(node);
    } else {
      // A list that is the value of a key starts in that key's column.
      const isFlush = node.type === "seq" && role === "value" && !writer.isAtMargin;
      writer.indent = indent < 0 ? 0 : indent + (isFlush ? 0 : writer.step);
      this.emitBlock(node);
    }
    writer.indent = indent;
    this.isInFlow = isInFlow;
  }

  private emitFlow({ type, children }: CollectionNode): void {
    const { writer } = this;
    this.isInFlow = true;
    writer.openBracket(type === "seq" ? "[" : "{");
    for (let index = 0; index < children.length; index++) {
      if (index > 0) writer.attach(",");
      if (writer.isPastWidth) writer.startLine();
      if (type === "map" && !this.emitKey(children[index++])) {
        writer.word("?");
        this.emit(children[index - 1], "value");
        if (writer.isPastWidth) writer.startLine();
        writer.word(":");
      }
      this.emit(children[index], "item");
    }
    writer.attach(type === "seq" ? "]" : "}");
  }

  private emitBlock({ type, children }: CollectionNode): void {
    const { writer } = this;
    for (let index = 0; index < children.length; index++) {
      writer.startLine();
      if (type === "seq") writer.bullet("-");
      else if (!this.emitKey(children[index++])) {
        writer.bullet("?");
        this.emit(children[index - 1], "value");
        writer.bullet(":");
      }
      this.emit(children[index], type === "seq" ? "item" : "value");
    }
  }

  /** Writes `key:` if the key is short and on one line, and says whether it did. */
  private emitKey(key: YamlNode): boolean {
    const isShort =
      "text" in key
        ? !HAS_BREAK.test(key.text) && Buffer.byteLength(key.text) <= LONGEST_KEY
        : key.children.length === 0;
    if (!isShort && !this.written.has(key)) return false;
    this.emit(key, "key");
    this.writer.attach(":");
    return true;
  }

  private emitScalar(node: ScalarNode, role: Role): void {
    const { writer } = this;
    const { type, text } = node;
    const style = chooseStyle(node, this.isInFlow, role === "key");
    if (type === "binary") writer.word("!!binary");
    else if (type !== "str" && style !== "") writer.word("!");
    if (style === "") writer.plain(text, role !== "key");
    else if (style === "'") writer.singleQuoted(text, role !== "key");
    else if (style === '"') writer.doubleQuoted(text, role !== "key");
    else writer.block(text, style);
  }
}

/** The style asked for, or the next one that can hold the text. */
function chooseStyle({ type, text, style }: ScalarNode, isInFlow: boolean, isKey: boolean): string {
  if (style === '"' || UNPRINTABLE.test(text) || / [\n\u2028\u2029]/.test(text)) return '"';
  if (style === "|" || style === ">") return text === "" || text.endsWith(" ") || isInFlow || isKey ? '"' : style;
  if (style === "" && implicitType(text) === type && canBePlain(text, isInFlow)) return "";
  return /[\n\u2028\u2029] /.test(text) ? '"' : "'";
}

function canBePlain(text: string, isInFlow: boolean): boolean {
  if (HAS_BREAK.test(text) || (isInFlow && /[,?[\]{}:]/.test(text))) return false;
  return !/^(?:[ #,[\]{}&*!|>'"%@`]|[-?](?: |$)|---|\.\.\.)|:(?: |$)| #| $/.test(text);
}
