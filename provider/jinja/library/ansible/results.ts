/** The tests of what a task registered. Here such a result can only be a variable that has its form. */

import {
  type Builtin,
  builtin,
  Dict,
  isList,
  requireDefined,
  subscript,
  truthy,
  typeName,
  type Value,
} from "../../../python/index.js";
import { filterError } from "./plugin.js";

export const resultTests: Builtin[] = [
  ...["failed", "unreachable", "skipped"].map((name) => resultTest(name, (result) => isSet(result, name))),
  ...["started", "finished"].map((name) => resultTest(name, (result) => !result.has(name) || isSet(result, name))),
  resultTest("succeeded", (result) => !isSet(result, "failed")),
  resultTest("reachable", (result) => !isSet(result, "unreachable")),
  resultTest("timedout", (result) => isSet(result, "timedout") && isSet(subscript(result, "timedout"), "period")),
  resultTest("changed", (result) => {
    const passes = result.get("results");
    const isLoop = !result.has("changed") && isList(passes) && subscript(passes, 0) instanceof Dict;
    return (isLoop ? passes : [result]).some((each) => isSet(each, "changed"));
  }),
];

function resultTest(name: string, holds: (result: Dict) => boolean): Builtin {
  return builtin(`${name}(result)`, (result: Value) => holds(requireResult(result)));
}

function isSet(result: Value, key: string): boolean {
  return truthy(requireResult(result).get(key) ?? null);
}

function requireResult(value: Value): Dict {
  requireDefined(value);
  if (value instanceof Dict) return value;
  throw filterError(`the result of a task must be a dictionary, not a ${typeName(value)}`);
}
