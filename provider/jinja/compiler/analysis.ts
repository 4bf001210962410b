/** What the compiler can tell from a syntax tree alone: the names that it uses, and what is constant. */

import { truthy } from "../../python/index.js";
import { childrenOf, type Node, walk } from "../syntax/nodes.js";

/** Those of some special names, such as `loop`, that a body reads before it assigns them. Blocks do not count. */
export function namesReadFirst(body: Node, ...names: string[]): Set<string> {
  const undecided = new Set(names);
  const read = new Set<string>();
  walk(body, (node) => {
    if (node.typename === "Symbol" && undecided.delete(node.value)) read.add(node.value);
    if (node.typename === "Target" || node.typename === "Parameter") undecided.delete(node.value);
    return undecided.size > 0 && node.typename !== "Block";
  });
  return read;
}

/** The variables that an assignment's target names. */
export function namesIn(target: Node): string[] {
  if (target.typename === "Tuple") return target.children.flatMap(namesIn);
  return target.typename === "Target" || target.typename === "Parameter" ? [target.value] : [];
}

const NEEDS_CONTEXT = new Set(["map", "select", "reject", "selectattr", "rejectattr", "random"]);

/**
 * Whether Jinja2 works an expression out while it compiles. We never do, but in a few places the output depends on it.
 * It runs no filter or test early under an `autoescape` whose value is not known yet.
 */
export function isConstant(node: Node, runsFilters = true): boolean {
  const check = (part: Node | null): boolean => part !== null && isConstant(part, runsFilters);
  switch (node.typename) {
    case "Symbol":
    case "FunCall":
    case "Captured":
      return false;
    case "Filter":
    case "Test":
      return runsFilters && !NEEDS_CONTEXT.has(node.name) && check(node.args);
    case "And":
    case "Or":
      return check(node.left) && (knownTruth(node.left) === (node.typename === "Or") || check(node.right));
    case "InlineIf": {
      const truth = knownTruth(node.cond);
      if (truth !== undefined) return check(truth ? node.body : node.else_);
      return check(node.cond) && check(node.body) && check(node.else_);
    }
    default:
      return childrenOf(node).every(check);
  }
}

/** The truth of a literal or of its negation. */
export function knownTruth(node: Node): boolean | undefined {
  if (node.typename === "Literal") return truthy(node.value);
  const negated = node.typename === "Not" ? knownTruth(node.target) : undefined;
  return negated === undefined ? undefined : !negated;
}
