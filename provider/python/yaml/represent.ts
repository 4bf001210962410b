import { weighArgument } from "../budget.js";
import { requireDefined } from "../builtins/arguments.js";
import { Bytes } from "../builtins/bytes.js";
import { PySet } from "../builtins/set.js";
import { sorted } from "../builtins/sorting.js";
import { pythonError, TemplateRuntimeError } from "../errors.js";
import { PyDate } from "../values/dates.js";
import { Dict, DictView } from "../values/dict.js";
import { isFloat, isInt } from "../values/numbers.js";
import { Tuple, typeName, type Value } from "../values/object.js";
import { toList } from "../values/protocols.js";
import { PyIterator } from "../values/sequences.js";
import { repr, str } from "../values/text.js";
import { sharedByAlias } from "./construct.js";

export interface ScalarNode {
  /** The last part of its tag: `str`, `int`… */
  type: string;
  text: string;
  /** The style asked for, which the text may rule out: `'`, `"`, `|`, `>`, or empty for plain. */
  style: string;
  anchor?: string;
}

export interface CollectionNode {
  type: "seq" | "map";
  /** For a map, keys and values in turn. */
  children: YamlNode[];
  isFlow: boolean;
  anchor?: string;
}

export type YamlNode = ScalarNode | CollectionNode;

interface RepresentOptions {
  style: string;
  /** `undefined` asks for `[…]` and `{…}` around plain scalars only. */
  isFlow: boolean | undefined;
  sortsKeys: boolean;
}

/** The nodes that PyYAML makes of a value. A list, dict or date that occurs twice is one node, with an anchor. */
export function represent(root: Value, options: RepresentOptions): YamlNode {
  const known = new Map<Value, YamlNode>();
  let anchors = 0;

  const visit = (value: Value, isInShared: boolean): YamlNode => {
    weighArgument(value);
    if (value instanceof PyIterator || value instanceof DictView) return visit(toList(value), isInShared);
    const earlier = known.get(value);
    if (earlier) {
      earlier.anchor ??= `id${String(++anchors).padStart(3, "0")}`;
      return earlier;
    }
    if (!Array.isArray(value) && !(value instanceof Dict) && !(value instanceof PySet)) {
      const scalar = representScalar(value, options.style);
      if (value instanceof PyDate) known.set(value, scalar);
      return scalar;
    }
    // Ansible copies variables as it reads them, so the aliases of the file that they came from do not come back.
    const isShared = isInShared || sharedByAlias.has(value);
    const node: CollectionNode = { type: value instanceof Dict ? "map" : "seq", children: [], isFlow: false };
    if (!isShared && !(value instanceof Tuple && value.length === 0)) known.set(value, node);
    const items =
      value instanceof Dict ? entriesOf(value, options.sortsKeys) : value instanceof PySet ? value.iterate() : value;
    node.children = items.map((item) => visit(item, isShared));
    node.isFlow = options.isFlow ?? node.children.every((child) => "style" in child && child.style === "");
    return node;
  };

  return visit(root, false);
}

/** Keys that cannot be compared stay in their order. */
function entriesOf(dict: Dict, sortsKeys: boolean): Value[] {
  let entries = dict.entries();
  try {
    if (sortsKeys) entries = sorted(entries, ([key]) => key);
  } catch (error) {
    if (!(error instanceof TemplateRuntimeError)) throw error;
  }
  return entries.flat();
}

function representScalar(value: Value, style: string): ScalarNode {
  if (typeof value === "string") return { type: "str", text: value, style };
  if (value === null) return { type: "null", text: "null", style };
  if (typeof value === "boolean") return { type: "bool", text: String(value), style };
  if (isInt(value)) return { type: "int", text: repr(value), style };
  if (isFloat(value))
    return {
      type: "float",
      text: repr(value)
        .replace(/inf|nan/, ".$&")
        .replace(/^(-?\d)e/, "$1.0e"),
      style,
    };
  if (value instanceof PyDate) return { type: "timestamp", text: str(value), style };
  if (value instanceof Bytes)
    return { type: "binary", text: value.data.toString("base64").replace(/.{1,76}/g, "$&\n"), style: "|" };
  requireDefined(value);
  throw pythonError("RepresenterError", `a ${typeName(value)} cannot be written as YAML`);
}
