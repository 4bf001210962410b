/** All that compiled templates call. Their code knows it as `r`, and can reach nothing else but its `Context`. */

import {
  arithmetic,
  asTuple,
  type BinaryOperator,
  countRun,
  Dict,
  float,
  iterate,
  type Keywords,
  repr,
  truthy,
  Undefined,
  unary,
  unsupported,
  type Value,
} from "../../python/index.js";
import type { Source } from "../syntax/source.js";
import { absent, attribute, item, slice } from "./access.js";
import * as assignment from "./assignment.js";
import { applyAsync, call, findCallable, keywords } from "./calls.js";
import type { Context } from "./context.js";
import { checkCall, guardedAttributeOrItem, guardedItemOrAttribute, requireGuard } from "./guard.js";
import { defaultModule, findIncluded, importName, importTemplate, include } from "./imports.js";
import * as inheritance from "./inheritance.js";
import { AsyncLoop, Loop } from "./loop.js";
import { Macro } from "./macro.js";
import * as operators from "./operators.js";
import * as output from "./output.js";
import { finish, Pending } from "./pending.js";
import type { Locals } from "./types.js";

export const runtimeSupport: object = Object.freeze({
  ...{ ...assignment, ...inheritance, ...operators, ...output },
  ...{ arithmetic, unary, truthy, iterate, float, tuple: asTuple, dict, unsupported },
  ...{ attribute, item, slice, applyAsync, call, findCallable, keywords, noElse, notProvided, outlived },
  ...{ defaultModule, findIncluded, importName, importTemplate, include },
  ...{ AsyncLoop, Loop, Macro, Pending, finish, countRun },
});

/** What a sandbox's templates call instead, so that others pay nothing for its checks. */
export const sandboxSupport: object = Object.freeze({
  ...runtimeSupport,
  attribute(context: Context, owner: Value, name: string, source: Source, lineno: number): Value {
    const value = guardedAttributeOrItem(context, owner, name);
    return value === undefined ? absent(context, owner, name, source, lineno) : value;
  },
  item(context: Context, owner: Value, key: Value, source: Source, lineno: number): Value {
    const value = guardedItemOrAttribute(context, owner, key);
    return value === undefined ? absent(context, owner, key, source, lineno) : value;
  },
  call(context: Context, callee: Value, args: Value[], named?: Keywords, locals?: Locals): Value {
    checkCall(context, callee);
    return call(context, callee, args, named, locals);
  },
  intercept: (context: Context, operator: BinaryOperator, operands: Value[]): Value =>
    requireGuard(context).operate(context, operator, operands),
});

/** From keys and values in turn. */
function dict(flat: Value[]): Dict {
  const result = new Dict();
  for (let index = 0; index < flat.length; index += 2) result.set(flat[index], flat[index + 1]);
  return result;
}

/** `a if false` is of the plain kind whatever the environment's, so that it prints as nothing. */
function noElse({ name }: Source, lineno: number): Undefined {
  const place = name === undefined ? "" : ` in ${repr(name)}`;
  return new Undefined({ hint: `the inline if-expression on line ${lineno}${place} was false and has no else` });
}

function notProvided(context: Context, name: string, source: Source, lineno: number): Undefined {
  return context.undefined({ hint: `parameter '${name}' was not provided`, name, location: () => source.at(lineno) });
}

/** Jinja2 prints an inner object of its own here. */
function outlived(name: string): never {
  throw unsupported(`reading '${name}' in a macro after the 'for' or 'with' that bound it has ended`);
}
