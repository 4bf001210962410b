// Decides from their form alone whether conditions can hold together. In doubt, they can.

import { childrenOf, type Node } from "../../jinja/index.js";
import { memoize, repr } from "../../python/index.js";
import { negated } from "./expressions.js";
import { defaultIn, expressionTreeOf, literalText } from "./trees.js";

/** A leaf says that its subject has one of these values. */
type Formula = { all: Formula[] } | { not: Formula } | { subject: string; values: string[] };

const ALWAYS: Formula = { all: [] };
const NEVER: Formula = { not: ALWAYS };
const MOST_TRIALS = 20_000;

export function canHold(conditions: string[]): boolean {
  const formula = { all: conditions.map(formulaOf) };
  const domains = new Map<string, Set<string>>();
  for (const { subject, values } of leavesOf(formula)) {
    domains.set(subject, new Set([...values, ...(domains.get(subject) ?? []), "anything else"]));
  }
  const subjects = [...domains];
  let trials = 0;
  const search = (chosen: Map<string, string>): boolean => {
    const verdict = judge(formula, chosen);
    if (verdict !== undefined || ++trials > MOST_TRIALS) return verdict ?? true;
    const [subject, values] = subjects[chosen.size];
    return [...values].some((value) => search(new Map(chosen).set(subject, value)));
  };
  return search(new Map());
}

export function implies(given: string[], wanted: string[]): boolean {
  return wanted.length === 0 || !canHold([...given, negated(wanted)]);
}

function judge(formula: Formula, chosen: Map<string, string>): boolean | undefined {
  if ("all" in formula) {
    const verdicts = formula.all.map((part) => judge(part, chosen));
    return verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;
  }
  if ("not" in formula) {
    const verdict = judge(formula.not, chosen);
    return verdict === undefined ? undefined : !verdict;
  }
  const value = chosen.get(formula.subject);
  return value === undefined ? undefined : formula.values.includes(value);
}

function leavesOf(formula: Formula): { subject: string; values: string[] }[] {
  return "all" in formula ? formula.all.flatMap(leavesOf) : "not" in formula ? leavesOf(formula.not) : [formula];
}

const formulaOf: (condition: string) => Formula = memoize((condition: string) => {
  const tree = expressionTreeOf(condition);
  return tree ? fromNode(tree) : holds(condition);
});

const holds = (subject: string): Formula => ({ subject: `holds ${subject}`, values: ["yes"] });
const either = (one: Formula, other: Formula): Formula => ({ not: { all: [{ not: one }, { not: other }] } });
const isDefined = (node: Node): Formula => holds(`defined ${spell(node)}`);
/** What holds of a variable says that it is defined. */
const about = (node: Node, formula: Formula): Formula =>
  /^(?:Symbol|Attribute|LookupVal)$/.test(node.typename) ? { all: [formula, isDefined(node)] } : formula;
const ifDefined = (node: Node, then: Formula, otherwise: Formula): Formula =>
  either({ all: [isDefined(node), then] }, { all: [{ not: isDefined(node) }, otherwise] });

function fromNode(node: Node): Formula {
  if (node.typename === "And") return { all: [fromNode(node.left), fromNode(node.right)] };
  if (node.typename === "Or") return either(fromNode(node.left), fromNode(node.right));
  if (node.typename === "Filter" && /^(?:bool|length|count)$/.test(node.name)) return fromNode(node.args.children[0]);
  const { subject: given, fallback } = defaultIn(node) ?? {};
  // Text such as "no" is true, but not under `bool`.
  if (given && (!fallback || (fallback.typename === "Literal" && !literalText(fallback))))
    return ifDefined(given, fromNode(given), fallback ? fromNode(fallback) : NEVER);
  if (node.typename === "Not") return { not: fromNode(node.target) };
  if (node.typename === "Literal") return node.value ? ALWAYS : NEVER;
  if (node.typename === "Test" && node.args.children.length === 1) {
    const [subject] = node.args.children;
    if (node.name === "truthy") return fromNode(subject);
    if (node.name === "falsy") return { not: fromNode(subject) };
    if (node.name === "defined") return isDefined(subject);
    if (node.name === "undefined") return { not: isDefined(subject) };
  }
  if (node.typename !== "Compare" || node.ops.children.length !== 1) return about(node, holds(spell(node)));
  const [{ type, expr }] = node.ops.children;
  const opposite = { ">=": "<", "<=": ">", "!=": "==", "not in": "in" }[type];
  return opposite ? { not: comparison(node.expr, opposite, expr) } : comparison(node.expr, type, expr);
}

/** `relation` is `==`, `in`, `<` or `>`. */
function comparison(left: Node, relation: string, right: Node): Formula {
  if (right.typename === "Literal" && typeof right.value === "boolean" && relation === "==")
    return right.value ? fromNode(left) : { not: fromNode(left) };
  if (left.typename === "Filter" && /^(?:length|count)$/.test(left.name)) {
    const test = `${relation} ${spell(right)}`;
    if (test === "> 0") return fromNode(left);
    if (test === "== 0" || test === "< 1") return { not: fromNode(left) };
  }
  const choices = relation === "==" ? [right] : relation === "in" ? itemsIn(right) : undefined;
  if (!choices?.every(isConstant)) return holds(`${spell(left)} ${relation} ${spell(right)}`);
  const values = choices.map(spell);
  const { subject, fallback } = defaultIn(left) ?? {};
  if (!subject || fallback?.typename !== "Literal") return about(left, { subject: spell(left), values });
  return ifDefined(subject, { subject: spell(subject), values }, values.includes(spell(fallback)) ? ALWAYS : NEVER);
}

const itemsIn = (node: Node): Node[] | undefined =>
  node.typename === "Array" || node.typename === "Tuple" ? node.children : undefined;
const isConstant = (node: Node): boolean => node.typename === "Literal" || (itemsIn(node)?.every(isConstant) ?? false);

/** Equal for two ways to write one expression. */
export function spell(node: Node): string {
  if (node.typename === "Literal") return repr(node.value);
  if (node.typename === "Symbol") return node.value;
  const [first, ...others] = childrenOf(node).map(spell);
  if (node.typename === "Attribute") return member(first, repr(node.name));
  if (node.typename === "LookupVal") return member(first, others[0]);
  const name = "name" in node && typeof node.name === "string" ? node.name : "type" in node ? node.type : "";
  return `${node.typename} ${name === "d" ? "default" : name}(${[first, ...others]})`;
}

function member(target: string, key: string): string {
  return target === "ansible_facts" ? `ansible_${key.slice(1, -1)}` : `${target}[${key}]`;
}
