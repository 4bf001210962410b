/** The look-ups and calls of a sandboxed render, each of which its `Guard` must allow. */

import {
  type BinaryOperator,
  Callable,
  findItem,
  isSpecialName,
  PyObject,
  repr,
  StrictUndefined,
  TemplateRuntimeError,
  textOf,
  typeName,
  Undefined,
  type Value,
} from "../../python/index.js";
import { SecurityError } from "../errors.js";
import { JavaScriptFunction } from "../javascript/functions.js";
import { JavaScriptObject } from "../javascript/objects.js";
import { findAttribute } from "./access.js";
import type { CallContext } from "./types.js";

/** A `SandboxedEnvironment`, as compiling and rendering use it. */
export interface Guard {
  intercepted(): { binary: string[]; unary: string[] };
  allowsAttribute(context: CallContext, owner: Value, name: string, value: Value): boolean;
  allowsCall(context: CallContext, callee: Callable): boolean;
  operate(context: CallContext, operator: BinaryOperator, operands: Value[]): Value;
}

/** The key of a sandboxed environment's guard. */
export const GUARD = Symbol("guard");

export function guardOf(environment: object): Guard | undefined {
  return (environment as { [GUARD]?: Guard })[GUARD];
}

/** Code that was compiled for a sandbox fails in a context that has none. */
export function requireGuard({ environment }: CallContext): Guard {
  const guard = guardOf(environment);
  if (guard) return guard;
  throw new SecurityError("a template of a sandbox can be extended only in a sandbox");
}

export function guardedAttribute(context: CallContext, owner: Value, name: string): Value | undefined {
  if (owner instanceof Undefined && name !== "__class__") return owner.getItem(name);
  const value = isSpecialName(name) ? findSpecial(owner, name) : findAttribute(owner, name);
  if (value === undefined || requireGuard(context).allowsAttribute(context, owner, name, value)) return value;
  const hint = `access to attribute ${repr(name)} of ${repr(typeName(owner))} object is unsafe.`;
  return context.undefined({ hint, owner, name, exception: SecurityError });
}

export function guardedAttributeOrItem(context: CallContext, owner: Value, name: string): Value | undefined {
  const value = guardedAttribute(context, owner, name);
  return value === undefined && owner instanceof PyObject ? itemOf(owner, name) : value;
}

export function guardedItemOrAttribute(context: CallContext, owner: Value, key: Value): Value | undefined {
  const [value, name] = [itemOf(owner, key), textOf(key)];
  return value === undefined && name !== undefined ? guardedAttribute(context, owner, name) : value;
}

export function checkCall(context: CallContext, callee: Value): void {
  if (!(callee instanceof Callable) || requireGuard(context).allowsCall(context, callee)) return;
  const name = callee instanceof JavaScriptFunction ? callee.implementation.name : Reflect.get(callee, "name");
  throw new SecurityError(`${name ? repr(name) : `this ${callee.typeName}`} is not safely callable`);
}

/** The items of a class's instance are its attributes, so they are reached only as those. */
function itemOf(owner: Value, key: Value): Value | undefined {
  return owner instanceof JavaScriptObject ? undefined : findItem(owner, key);
}

/** An attribute that Python has and we refuse is unsafe like the others. If a guard allows it, using it still fails. */
function findSpecial(owner: Value, name: string): Value | undefined {
  try {
    return findAttribute(owner, name);
  } catch (error) {
    if (!(error instanceof TemplateRuntimeError) || error.name !== "NotSupportedError") throw error;
    return new StrictUndefined({ hint: error.reason });
  }
}
