// What a templated path comes to with the written values of its variables, so that two tasks' paths can be compared.

import type { Node } from "../../jinja/index.js";
import { Dict, isInt, repr, str, type Value } from "../../python/index.js";
import type { Step } from "../model.js";
import { piecesOf, soleExpression } from "../text/expressions.js";
import { spell } from "../text/logic.js";
import { expressionTreeOf, literalText, nodesIn } from "../text/trees.js";

interface Known {
  of(name: string): Value[];
}

/** One for each item of a written loop. A part that is not known is a `{{ }}` that is equal for equal expressions. */
export function spellingsOf(text: string, step: Step, known: Known): string[] {
  const { loop } = step;
  const items = Array.isArray(loop?.items) ? loop.items : [undefined];
  return [...new Set(items.map((item) => new Speller(step, known, item).text(text, 0)))];
}

class Speller {
  constructor(
    private readonly step: Step,
    private readonly known: Known,
    private readonly item: Value | undefined,
  ) {}

  text(text: string, depth: number): string {
    const parts = piecesOf(text)?.map((piece) => {
      if (typeof piece === "string") return piece;
      const tree = expressionTreeOf(piece.expression);
      return tree ? this.#node(tree, depth) : unknown(piece.expression);
    });
    return parts?.join("") ?? unknown(text);
  }

  #node(node: Node, depth: number): string {
    if (node.typename === "Add") return this.#node(node.left, depth) + this.#node(node.right, depth);
    if (node.typename === "Concat") return node.children.map((child) => this.#node(child, depth)).join("");
    const value = depth < 10 ? this.#value(node) : undefined;
    if (typeof value === "string") return this.text(value, depth + 1);
    if (value !== undefined && isInt(value)) return str(value);
    const { loop } = this.step;
    const readsItem = nodesIn(node).some((one) => one.typename === "Symbol" && one.value === loop?.as);
    return unknown(
      spell(node) + (readsItem ? ` of ${this.item === undefined ? listOf(this.step) : repr(this.item)}` : ""),
    );
  }

  #value(node: Node): Value | undefined {
    if (node.typename === "Literal") return node.value;
    if (node.typename === "Symbol") {
      const { loop, vars, unit } = this.step;
      if (node.value === loop?.as) return this.item;
      if (node.value === "role_path") return unit.folder;
      const values = Object.hasOwn(vars, node.value) ? [vars[node.value]] : this.known.of(node.value);
      return values.every((value) => value === values[0]) ? values[0] : undefined;
    }
    if (node.typename === "Filter" && /^d(?:efault)?$/.test(node.name)) return this.#value(node.args.children[0]);
    if (node.typename !== "Attribute" && node.typename !== "LookupVal") return undefined;
    const map = this.#value(node.target);
    return map instanceof Dict
      ? map.get(node.typename === "Attribute" ? node.name : (literalText(node.val) ?? ""))
      : undefined;
  }
}

/** The same for `loop` and `with_items` over one expression. */
export function listOf({ loop }: Step): string {
  const sole = soleExpression(loop?.items);
  const tree = sole && expressionTreeOf(/^\[(.*)\] \| flatten\(levels=2, skip_nulls=false\)$/s.exec(sole)?.[1] ?? sole);
  return tree ? spell(tree) : repr(loop?.items ?? null);
}

function unknown(expression: string): string {
  return `{{${expression.replace(/[/{}]/g, "_")}}}`;
}
