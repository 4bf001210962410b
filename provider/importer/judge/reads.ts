// What a template or a condition reads: variables, look-ups, filters and other templates.

import { type EnvironmentOptions, findUndeclaredVariables, type Node, shortName } from "../../jinja/index.js";
import { TemplateError } from "../../python/index.js";
import { literalsIn, literalText, nodesIn, treeOf } from "../text/trees.js";

export interface Reads {
  /** A key of `ansible_facts` is `ansible_facts.KEY`. */
  names: string[];
  /** Parts of names that are put together when it runs. */
  fragments: string[];
  lookUps: string[];
  filters: string[];
  tests: string[];
  /** A name that is not literal has `{{ name }}` for its unknown parts. */
  templates: string[];
  isBroken?: boolean;
}

export function readsOf(text: string, options?: EnvironmentOptions): Reads {
  const reads: Reads = { names: [], fragments: [], lookUps: [], filters: [], tests: [], templates: [] };
  const tree = treeOf(text, options);
  if (!tree) return { ...reads, isBroken: true };
  const all = nodesIn(tree);
  try {
    reads.names.push(...findUndeclaredVariables(tree));
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    reads.names.push(...all.flatMap((node) => (node.typename === "Symbol" ? node.value : [])));
  }
  // These reach variables by keys and texts, and perhaps through a variable of the template's own.
  const isIndirect = reads.names.includes("hostvars") || reads.names.includes("vars");
  for (const node of all) {
    if (node.typename === "Filter") reads.filters.push(node.name);
    else if (node.typename === "Test") reads.tests.push(node.name);
    else if (node.typename === "FunCall") noteCall(node.name, node.args.children, reads);
    else if ("template" in node) reads.templates.push(nameOf(node.template));
    else if (node.typename === "Literal" && isIndirect) reads.names.push(...literalsIn(node));
    else if (node.typename === "Attribute" || node.typename === "LookupVal") {
      const key = node.typename === "Attribute" ? node.name : literalText(node.val);
      const root = rootOf(node.target);
      if (root === "ansible_facts") reads.names.push(`ansible_facts.${key}`);
      else if (key && (root === "hostvars" || root === "vars")) reads.names.push(key);
      else if (root === "vars" && node.typename === "LookupVal") reads.fragments.push(...literalsIn(node.val));
    }
  }
  if (reads.names.includes("ansible_facts")) reads.names.push(...literalsIn(tree).map((key) => `ansible_facts.${key}`));
  return reads;
}

function noteCall(callee: Node, [first, ...terms]: Node[], reads: Reads): void {
  if (callee.typename !== "Symbol" || !["lookup", "query", "q"].includes(callee.value)) return;
  const name = shortName(literalText(first) ?? "vars");
  reads.lookUps.push(name);
  for (const term of terms.filter(({ typename }) => typename !== "KeywordArgs")) {
    const literal = literalText(term);
    if (name === "template") reads.templates.push(nameOf(term));
    else if (name === "vars" && literal) reads.names.push(literal);
    else if (name === "vars" || name === "varnames") reads.fragments.push(...literalsIn(term));
  }
}

function rootOf(node: Node): string | undefined {
  if (node.typename === "Symbol") return node.value;
  if (node.typename === "Attribute" && node.name === "ansible_facts") return node.name;
  return node.typename === "Attribute" || node.typename === "LookupVal" ? rootOf(node.target) : undefined;
}

function nameOf(node: Node): string {
  if (node.typename === "Add") return nameOf(node.left) + nameOf(node.right);
  if (node.typename === "Concat") return node.children.map(nameOf).join("");
  return literalText(node) ?? `{{ ${node.typename === "Symbol" ? node.value : "name"} }}`;
}
