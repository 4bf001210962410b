/** Makes Python's values of a parsed YAML document, as PyYAML's constructor does. */

import type { Alias, ParsedNode, Scalar, YAMLMap, YAMLSeq } from "yaml";
import { PySet } from "../builtins/set.js";
import { TemplateError } from "../errors.js";
import { Dict } from "../values/dict.js";
import { tuple, type Value } from "../values/object.js";
import { hashKey } from "../values/protocols.js";
import { repr } from "../values/text.js";
import { MAX_DEPTH, type ParsedYaml, positionAt, TOO_DEEP, yamlPackage } from "./parse.js";
import {
  YamlError,
  type YamlOptions,
  type YamlPosition,
  type YamlProblem,
  type YamlSource,
  type YamlTag,
} from "./problems.js";
import { readScalarText } from "./scalar-text.js";
import { constructScalar, implicitType } from "./scalars.js";

/** How many values the aliases of one document may stand for in all, were each written out. */
export const MAX_ALIASED_VALUES = 2_000_000;
/** A long text counts as several. */
const CHARACTERS_IN_VALUE = 100;

/** The lists and dicts that an alias or a merge has put in more than one place. */
export const sharedByAlias = new WeakSet<object>();

const STANDARD_TAG = "tag:yaml.org,2002:";

type Node = ParsedNode | null;
/** The nodes of an entry: where it starts, and its value. */
type Entry = readonly [start: Node, value: Node];

interface Anchor {
  node: ParsedNode;
  /** Absent while the node is being built. */
  value?: Value;
  size: number;
  /** How many levels of lists and maps it has. */
  height: number;
}

/** Builds the values of one document from its syntax tree. */
export class Constructor {
  readonly warnings: YamlProblem[] = [];
  readonly tags: YamlTag[] = [];
  private readonly yaml = yamlPackage();
  private readonly anchors = new Map<string, Anchor>();
  private readonly aliasTargets = new Map<Node, ParsedNode>();
  private readonly entries = new Map<Value, Map<unknown, Entry>>();
  private readonly items = new Map<Value, ParsedNode[]>();
  /** Whether the node being built is inside `[…]` or `{…}`, where PyYAML takes a leading `?` or `:` for an indicator. */
  private isInFlow = false;
  /** The nearest ignored tag around the node being built. */
  private outerTag: YamlTag | undefined;
  /** The text behind each value that `wrap` has made. */
  private readonly wrapped = new Map<Value, string>();
  private written = 0;
  private aliased = 0;
  private depth = 0;
  /** The greatest depth within the anchor being built, were its aliases written out. */
  private deepest = 0;

  constructor(
    private readonly parsed: ParsedYaml,
    private readonly options: YamlOptions,
  ) {}

  build(node: Node): Value {
    if (node === null) return null;
    if (this.yaml.isAlias(node)) return this.follow(node);
    if (!node.anchor) return this.buildContent(node);
    const before = this.written + this.aliased;
    const anchor: Anchor = { node, size: 0, height: 0 };
    const { deepest } = this;
    this.deepest = this.depth;
    this.anchors.set(node.anchor, anchor);
    anchor.value = this.buildContent(node);
    anchor.size = this.written + this.aliased - before;
    anchor.height = this.deepest - this.depth;
    this.deepest = Math.max(deepest, this.deepest);
    return anchor.value;
  }

  sourceOf(container: Value, key: Value): YamlSource | undefined {
    const item = typeof key === "number" ? this.items.get(container)?.[key] : undefined;
    const [start, value] = item ? [item, item] : (this.entries.get(container)?.get(hashKey(key)) ?? []);
    if (!start) return undefined;
    const target = this.aliasTargets.get(value ?? null) ?? value;
    const source: YamlSource = { ...this.positionOf(start), value: this.positionOf(value ?? start) };
    if (!target || this.yaml.isScalar(target)) source.text = target?.source ?? "";
    return source;
  }

  private follow(alias: Alias.Parsed): Value {
    const anchor = this.anchors.get(alias.source);
    if (!anchor) this.fail(alias, `the alias *${alias.source} has no anchor before it; quote text that starts with *`);
    if (anchor.value === undefined) this.fail(alias, `the alias *${alias.source} is inside its own anchor`);
    this.aliased += anchor.size;
    if (this.aliased > MAX_ALIASED_VALUES) {
      this.fail(alias, `aliases expand to more than the limit of ${MAX_ALIASED_VALUES} values`);
    }
    this.reach(this.depth + anchor.height, alias);
    this.aliasTargets.set(alias, anchor.node);
    markShared(anchor.value);
    return anchor.value;
  }

  private buildContent(node: Scalar.Parsed | YAMLMap.Parsed | YAMLSeq.Parsed): Value {
    this.written++;
    const ownTag = this.noteTag(node);
    if (this.yaml.isScalar(node)) return this.wrap(this.buildScalar(node), ownTag);
    const { isInFlow: wasInFlow, outerTag } = this;
    this.outerTag = ownTag ?? outerTag;
    this.isInFlow = node.flow === true;
    this.reach(++this.depth, node);
    const value = this.buildCollection(node);
    this.depth--;
    this.isInFlow = wasInFlow;
    this.outerTag = outerTag;
    return value;
  }

  private noteTag(node: ParsedNode): YamlTag | undefined {
    if (node.tag === undefined || !this.options.ignoredTags?.includes(node.tag)) return undefined;
    this.tags.push({ tag: node.tag, ...this.positionOf(node) });
    return this.tags.at(-1);
  }

  private wrap(value: Value, ownTag: YamlTag | undefined): Value {
    const tag = ownTag ?? this.outerTag;
    if (!tag || typeof value !== "string" || !this.options.wrap) return value;
    const wrapped = this.options.wrap(value, tag, ownTag !== undefined);
    this.wrapped.set(wrapped, value);
    return wrapped;
  }

  private reach(depth: number, node: ParsedNode): void {
    if (depth > MAX_DEPTH) this.fail(node, TOO_DEEP);
    this.deepest = Math.max(this.deepest, depth);
  }

  private buildCollection(node: YAMLMap.Parsed | YAMLSeq.Parsed): Value {
    const type = this.explicitType(node);
    if (this.yaml.isMap(node)) {
      if (type === undefined || type === "map") return this.buildDict(node);
      if (type === "set") return new PySet(this.buildDict(node).keys());
    } else {
      if (type === undefined || type === "seq") return this.buildList(node);
      if (type === "omap" || type === "pairs") return this.buildList(node).map((item) => this.toPair(item, node));
    }
    return this.refuseTag(node);
  }

  private buildScalar(node: Scalar.Parsed): Value {
    node.source = readScalarText(this.parsed.text, node);
    this.written += Math.floor(node.source.length / CHARACTERS_IN_VALUE);
    if (this.isInFlow && node.type === "PLAIN" && (node.anchor || node.tag ? /^[?:]/ : /^\?/).test(node.source)) {
      this.fail(node, `inside [] or {}, text that starts with ${node.source[0]} needs quotes`);
    }
    // PyYAML looks past one last line break as it chooses a type, but not always as it reads the value.
    if (node.tag === "!" && /^.+\n$/.test(node.source) && implicitType(node.source.slice(0, -1)) !== "str") {
      this.fail(node, "a bare ! leaves the type of this text unclear; remove it, or name a type such as !!str");
    }
    const type = this.scalarType(node);
    if (!node.tag && (type === "merge" || type === "value")) this.fail(node, `a lone ${node.source} needs quotes`);
    let value: Value | undefined;
    try {
      value = constructScalar(type, node.source);
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      this.fail(node, `${error.reason}; put it in quotes if it is text`);
    }
    return value === undefined ? this.refuseTag(node) : value;
  }

  private buildList(node: YAMLSeq.Parsed): Value[] {
    const list = node.items.map((item) => this.build(item));
    this.items.set(list, node.items);
    return list;
  }

  private buildDict(node: YAMLMap.Parsed): Dict {
    const dict = new Dict();
    const entries = new Map<unknown, Entry>();
    let bases: Dict[] = [];
    for (const { key: keyNode, value: valueNode } of node.items) {
      const type = this.yaml.isScalar(keyNode) ? this.scalarType(keyNode) : undefined;
      if (type === "merge") {
        if (bases.length > 0) this.warn(keyNode, "<< is repeated, and only the last counts; write <<: [*a, *b]");
        bases = this.buildBases(valueNode, keyNode);
        continue;
      }
      const built = type === "value" ? "=" : this.build(keyNode);
      const key = this.wrapped.get(built) ?? built;
      if (Array.isArray(key) || key instanceof Dict || key instanceof PySet) {
        this.fail(keyNode, "a list or a map cannot be a key; quote a value that starts with {{");
      }
      const hash = hashKey(key);
      if (entries.has(hash)) this.warn(keyNode, `the key ${repr(key)} is repeated, and its last value counts`);
      entries.set(hash, [keyNode, valueNode]);
      dict.set(key, this.build(valueNode));
    }
    this.entries.set(dict, entries);
    return bases.length > 0 ? this.merge([...bases, dict]) : dict;
  }

  /** The dicts that `<<` names, the weakest first. */
  private buildBases(node: Node, key: ParsedNode): Dict[] {
    const value = this.build(node);
    const bases = Array.isArray(value) ? value.toReversed() : [value];
    if (bases.every((base) => base instanceof Dict)) return bases;
    return this.fail(node ?? key, "<< merges a map or a list of maps");
  }

  private merge(dicts: Dict[]): Dict {
    const merged = new Dict();
    const entries = new Map<unknown, Entry>();
    for (const dict of dicts) {
      for (const [key, value] of dict) {
        const entry = this.entries.get(dict)?.get(hashKey(key));
        if (entry) entries.set(hashKey(key), entry);
        merged.set(key, value);
        if (dict !== dicts.at(-1)) markShared(value);
      }
    }
    this.entries.set(merged, entries);
    return merged;
  }

  private toPair(item: Value, list: ParsedNode): Value {
    if (item instanceof Dict && item.size === 1) return tuple(item.entries()[0]);
    return this.fail(list, "each item of !!omap and !!pairs must be a map of one key");
  }

  private scalarType(node: Scalar.Parsed): string {
    return this.explicitType(node) ?? (node.type === "PLAIN" || node.tag === "!" ? implicitType(node.source) : "str");
  }

  private explicitType({ tag }: ParsedNode): string | undefined {
    if (tag === undefined || tag === "!" || this.options.ignoredTags?.includes(tag)) return undefined;
    return tag.startsWith(STANDARD_TAG) ? tag.slice(STANDARD_TAG.length) : `!${tag}`;
  }

  private refuseTag(node: ParsedNode): never {
    const tag = node.tag?.replace(STANDARD_TAG, "!!");
    return this.fail(node, `the tag ${tag} is not supported here; quote text that starts with !`);
  }

  private warn(node: ParsedNode, reason: string): void {
    this.warnings.push({ reason, ...this.positionOf(node) });
  }

  private fail(node: ParsedNode, reason: string): never {
    throw new YamlError(reason, this.positionOf(node));
  }

  private positionOf(node: ParsedNode): YamlPosition {
    return positionAt(this.parsed.lineCounter, node.range[0]);
  }
}

function markShared(value: Value): void {
  if (typeof value === "object" && value !== null) sharedByAlias.add(value);
}
