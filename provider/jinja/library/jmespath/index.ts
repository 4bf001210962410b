/**
 * `json_query`. The package jmespath parses a query, but cannot run it: it sorts numbers as text, and JavaScript's
 * values have no whole floats, large integers or order of numeric keys.
 */

import {
  type Builtin,
  compare,
  Dict,
  equals,
  isList,
  Range,
  requireDefined,
  sliceBounds,
  toList,
  toText,
  truthy,
  unsupported,
  type Value,
} from "../../../python/index.js";
import { plugin } from "../ansible/plugin.js";
import { callFunction, Expression, kindOf } from "./functions.js";
import { CURRENT, GROUP, type Node, parseQuery, readLiteral } from "./parse.js";

export const jsonQuery: Builtin = plugin("json_query(data, expr)", (data: Value, text: Value) => {
  const { root, literals } = parseQuery(toText(text, "the query"));
  return new Search(literals.map(readLiteral)).evaluate(root, data);
});

class Search {
  constructor(private readonly literals: Value[]) {}

  evaluate(node: Node, value: Value): Value {
    const result = this.step(node, value);
    requireDefined(result);
    return result;
  }

  private step(node: Node, value: Value): Value {
    const child = (index: number, current = value): Value => this.evaluate(node.children[index], current);
    const project = (items: Value): Value =>
      isList(items) ? items.map((item) => child(1, item)).filter((item) => item !== null) : null;
    switch (node.type) {
      case "Identity":
        return value;
      case "Literal":
        return node.value === CURRENT ? value : this.literals[node.value];
      case "Field":
        return value instanceof Dict ? (value.get(node.name) ?? null) : null;
      case "Index":
        return isList(value) ? (value.at(node.value) ?? null) : null;
      case "Slice":
        return isList(value) ? slice(value, node.children as unknown as Value[]) : null;
      case "Subexpression":
      case "IndexExpression":
      case "Pipe":
        return child(1, child(0));
      case "Projection":
        if (!slicesAnItem(node.children[0])) return project(child(0));
        if (node.children[1].type === "Identity") return child(0);
        throw unsupported("going on from a slice that follows an index, as in a[0][1:].b, without a '|',");
      case "ValueProjection": {
        const base = child(0);
        return project(base instanceof Dict ? base.values() : null);
      }
      case "FilterProjection": {
        const base = child(0);
        return project(isList(base) ? base.filter((item) => holds(child(2, item))) : null);
      }
      case "Flatten": {
        const base = child(0);
        return isList(base) ? base.flatMap((item) => (isList(item) ? item : [item])) : null;
      }
      case "MultiSelectList":
        return value === null ? null : node.children.map((_, index) => child(index));
      case "MultiSelectHash":
        return value === null
          ? null
          : new Dict(node.children.map((pair) => [pair.name, this.evaluate(pair.value, value)]));
      case "OrExpression":
      case "AndExpression": {
        const left = child(0);
        return holds(left) === (node.type === "OrExpression") ? left : child(1);
      }
      case "NotExpression":
        return !holds(child(0));
      case "Comparator":
        return compareBy(node.name, child(0), child(1));
      case "ExpressionReference":
        return new Expression((item) => child(0, item));
      case "Function":
        if (node.name === GROUP) return child(0);
        return callFunction(
          node.name,
          node.children.map((_, index) => child(index)),
        );
      default:
        throw unsupported(`'${node.type}' in a query`);
    }
  }
}

/** As in `a[0][1:]`. Against the specification, Python's jmespath starts no projection there. */
function slicesAnItem({ type, children }: Node): boolean {
  return type === "IndexExpression" && children[0].type === "IndexExpression" && children[1].type === "Slice";
}

/** Zero is true in JMESPath. */
function holds(value: Value): boolean {
  return kindOf(value) === "number" || truthy(value);
}

function slice(items: Value[], [start, stop, step]: Value[]): Value[] {
  return toList(new Range(...sliceBounds(items.length, start, stop, step))).map((index) => items[index as number]);
}

function compareBy(operator: string, left: Value, right: Value): Value {
  if (operator === "EQ" || operator === "NE") {
    const isEqual = (typeof left === "boolean") === (typeof right === "boolean") && equals(left, right);
    return isEqual === (operator === "EQ");
  }
  if (![left, right].every((side) => kindOf(side) === "number" || kindOf(side) === "string")) return null;
  const order = compare(left, right);
  return order === 0 ? operator.endsWith("E") : operator.startsWith("L") ? order < 0 : order > 0;
}
