// Decides from their form alone whether conditions can hold together. In doubt, they can.

import { childrenOf, type Node } from "../../jinja/index.js";
import { memoize, repr } from "../../python/index.js";
import { negated } from "./expressions.js";
import { expressionTreeOf } from "./trees.js";

/** A leaf says that its subject has one of these values. */
type Formula = { all: Formula[] } | { not: Formula } | { subject: string; values: string[] };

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

function fromNode(node: Node): Formula {
  if (node.typename === "And") return { all: [fromNode(node.left), fromNode(node.right)] };
  if (node.typename === "Or") return { not: { all: [{ not: fromNode(node.left) }, { not: fromNode(node.right) }] } };
  if (node.typename === "Filter" && node.name === "bool") return fromNode(node.args.children[0]);
  if (node.typename === "Not") return { not: fromNode(node.target) };
  if (node.typename === "Literal") return node.value ? { all: [] } : { not: { all: [] } };
  if (node.typename === "Test" && node.args.children.length === 1) {
    const [subject] = node.args.children;
    if (node.name === "truthy") return fromNode(subject);
    if (node.name === "falsy") return { not: fromNode(subject) };
    if (node.name === "defined") return holds(`defined ${spell(subject)}`);
    if (node.name === "undefined") return { not: holds(`defined ${spell(subject)}`) };
  }
  if (node.typename !== "Compare" || node.ops.children.length !== 1) return holds(spell(node));
  const [{ type, expr }] = node.ops.children;
  if (expr.typename === "Literal" && typeof expr.value === "boolean" && /^[=!]=$/.test(type)) {
    return expr.value === (type === "==") ? fromNode(node.expr) : { not: fromNode(node.expr) };
  }
  const isMembership = /in$/.test(type);
  const choices = !isMembership
    ? [expr]
    : expr.typename === "Array" || expr.typename === "Tuple"
      ? expr.children
      : [expr];
  const isLiteral = choices.every((one) => one.typename === "Literal") && !(isMembership && choices[0] === expr);
  const [left, right] = [spell(node.expr), spell(expr)];
  const opposite = { ">=": "<", "<=": ">", "!=": "==", "not in": "in" }[type];
  const relation = opposite ?? type;
  const positive =
    isLiteral && ["==", "in"].includes(relation)
      ? { subject: left, values: choices.map(spell) }
      : holds(`${left} ${relation} ${right}`);
  return opposite ? { not: positive } : positive;
}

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
