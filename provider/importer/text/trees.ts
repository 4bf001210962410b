// Jinja's syntax trees of templates and expressions.

import { childrenOf, Environment, type EnvironmentOptions, type Node, type TemplateTree } from "../../jinja/index.js";
import { TemplateError } from "../../python/index.js";

const standard = new Environment();

/** Nothing for text with a mistake. */
export function treeOf(text: string, options?: EnvironmentOptions): TemplateTree | undefined {
  try {
    return (options ? new Environment(options) : standard).parse(text);
  } catch (error) {
    if (error instanceof TemplateError) return undefined;
    throw error;
  }
}

export function expressionTreeOf(expression: string): Node | undefined {
  const tree = treeOf(`{{ ${expression} }}`);
  return tree && nodesIn(tree).flatMap((node) => (node.typename === "Output" ? node.children : []))[0];
}

/** The node and all below it. */
export function nodesIn(node: Node): Node[] {
  const all = [node];
  for (const each of all) all.push(...childrenOf(each));
  return all;
}

export function literalText(node: Node | undefined): string | undefined {
  return node?.typename === "Literal" && typeof node.value === "string" ? node.value : undefined;
}

/** The parts of `subject | default(fallback)`. Nothing if a further argument makes it replace false values too. */
export function defaultIn(node: Node | undefined): { subject: Node; fallback?: Node } | undefined {
  if (node?.typename !== "Filter" || !/^d(?:efault)?$/.test(node.name)) return undefined;
  const [subject, fallback, more] = node.args.children;
  return more || fallback?.typename === "KeywordArgs" ? undefined : { subject, fallback };
}

export function literalsIn(node: Node): string[] {
  return nodesIn(node).flatMap((each) => literalText(each) ?? []);
}
