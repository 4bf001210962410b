/** The nodes of a syntax tree: nunjucks's own, and those that Jinja2's language adds. */

import type { Value } from "../../python/index.js";

interface List {
  children: Node[];
}
interface Pairs {
  children: NodeOf<"Pair">[];
}
interface Unary {
  target: Node;
}
interface Binary {
  left: Node;
  right: Node;
}
/** `defaults` belong to the last parameters. */
interface Signature {
  args: ListOf<"Parameter">;
  defaults: NodeOf<"NodeList">;
  body: Body;
}

/** The fields of each kind of node. Every sequence is a node too, so that `findAll` goes through it. */
interface Fields {
  Root: List;
  NodeList: List;
  Output: List;
  TemplateData: { value: string };
  Literal: { value: Value };
  /** A variable that is read. */
  Symbol: { value: string };
  /** A variable that is assigned. */
  Target: { value: string };
  /** A variable that a macro or `with` binds. */
  Parameter: { value: string };
  /** `namespace.attribute`, assigned. */
  NamespaceTarget: { value: string; attribute: string };
  Array: List;
  Tuple: List;
  Dict: Pairs;
  Pair: { key: Node; value: Node };
  KeywordArgs: Pairs;
  Spread: Unary;
  KeywordSpread: Unary;
  Attribute: { target: Node; name: string };
  LookupVal: { target: Node; val: Node };
  Slice: { target: Node; start: Node | null; stop: Node | null; step: Node | null };
  FunCall: { name: Node; args: NodeOf<"NodeList"> };
  /** The filtered value is the first of `args`, as is the tested value. */
  Filter: { name: string; args: NodeOf<"NodeList"> };
  Test: { name: string; args: NodeOf<"NodeList"> };
  /** The text of the enclosing `filter` or `set` block. */
  Captured: object;
  InlineIf: { cond: Node; body: Node; else_: Node | null };
  Or: Binary;
  And: Binary;
  Not: Unary;
  Neg: Unary;
  Pos: Unary;
  Add: Binary;
  Sub: Binary;
  Mul: Binary;
  Div: Binary;
  FloorDiv: Binary;
  Mod: Binary;
  Pow: Binary;
  Concat: List;
  Compare: { expr: Node; ops: ListOf<"CompareOperand"> };
  CompareOperand: { expr: Node; type: string };
  If: { cond: Node; body: Body; else_: Node | null };
  For: { name: Node; arr: Node; body: Body; else_: Body | null; cond: Node | null; recursive: boolean };
  Break: object;
  Continue: object;
  Do: Unary;
  Set: { target: Node; value: Node };
  SetBlock: { target: Node; value: Node; body: Body };
  FilterBlock: { body: Body; value: Node };
  With: { targets: NodeOf<"NodeList">; values: NodeOf<"NodeList">; body: Body };
  Autoescape: { value: Node; body: Body };
  Macro: Signature & { name: string };
  Caller: Signature & { call: NodeOf<"FunCall"> };
  Block: { name: string; body: Body; scoped: boolean; required: boolean };
  Extends: { template: Node };
  Include: { template: Node; ignoreMissing: boolean; withContext: boolean };
  Import: { template: Node; target: string; withContext: boolean };
  FromImport: { template: Node; names: [name: string, alias: string][]; withContext: boolean };
  CallExtension: { extName: unknown; prop: string; args: NodeOf<"NodeList">; contentArgs: (Body | null)[] };
}

export type Kind = keyof Fields;

/** A node of the syntax tree, made from nunjucks's node classes. `lineno` counts from 1. */
export type NodeOf<K extends Kind> = Fields[K] & {
  readonly typename: K;
  readonly fields: readonly string[];
  lineno: number;
  /** The nodes of a class that lie below this one, in the order of the source. */
  findAll<Found extends Kind>(type: NodeClass<Found>): NodeOf<Found>[];
};

export type Node = { [K in Kind]: NodeOf<K> }[Kind];
export type Body = NodeOf<"NodeList">;
type ListOf<K extends Kind> = NodeOf<"NodeList"> & { children: NodeOf<K>[] };

interface NodeClass<K extends Kind = Kind> {
  new (lineno: number, colno: number): NodeOf<K>;
  extend(name: string, members?: { fields: string[] }): NodeClass;
}

const stock: Record<string, NodeClass> = require("nunjucks/src/nodes");

/** Kinds that nunjucks lacks or gives other fields: the class that each extends, then its fields in visiting order. */
const ADDED = {
  Target: "Value",
  Parameter: "Value",
  NamespaceTarget: "Node value attribute",
  Tuple: "NodeList",
  Concat: "NodeList",
  Spread: "Node target",
  KeywordSpread: "Node target",
  Attribute: "Node target name",
  Slice: "Node target start stop step",
  Test: "FunCall",
  Captured: "Value",
  For: "For name arr body else_ cond recursive",
  Break: "Value",
  Continue: "Value",
  Do: "Node target",
  Set: "Set target value",
  SetBlock: "Capture target value body",
  FilterBlock: "Capture body value",
  With: "Node targets values body",
  Autoescape: "Node value body",
  Macro: "Macro name args defaults body",
  Caller: "Caller call args defaults body",
  Block: "Block name body scoped required",
  Include: "Include template ignoreMissing withContext",
};

const added = Object.entries(ADDED).map(([kind, description]) => {
  const [base, ...fields] = description.split(" ");
  return [kind, stock[base].extend(kind, fields.length > 0 ? { fields } : undefined)];
});

/** The class of each kind of node, for `findAll` and for extensions. */
export const nodes: { readonly [K in Kind]: NodeClass<K> } = { ...stock, ...Object.fromEntries(added) };

export function make<K extends Kind>(kind: K, lineno: number, fields: Fields[K]): NodeOf<K> {
  return Object.assign(new nodes[kind](lineno, 0), fields);
}

export function list<Child extends Node>(children: Child[]): NodeOf<"NodeList"> & { children: Child[] } {
  return make("NodeList", 0, { children }) as NodeOf<"NodeList"> & { children: Child[] };
}

/** The nodes directly below one. */
export function childrenOf(node: Node): Node[] {
  if ("children" in node) return node.children;
  if (node.typename === "CallExtension") return [node.args, ...node.contentArgs.filter((body) => body !== null)];
  const children: Node[] = [];
  for (const field of node.fields) {
    const child: unknown = Reflect.get(node, field);
    if (child instanceof stock.Node) children.push(child as Node);
  }
  return children;
}

/** Calls `visit` on a node and all below it, but not below one for which it returns false. */
export function walk(node: Node, visit: (node: Node) => boolean): void {
  if (visit(node)) for (const child of childrenOf(node)) walk(child, visit);
}
