// What templates that are compiled for Ansible call in place of the usual runtime.

import {
  BoundMethod,
  type Callable,
  countRun,
  isSpecialName,
  type Keywords,
  PyObject,
  Undefined,
  type Value,
} from "../../python/index.js";
import type { Mode } from "../compiler/emitter.js";
import { attribute, item } from "../runtime/access.js";
import { call } from "../runtime/calls.js";
import type { Context } from "../runtime/context.js";
import { globals } from "../runtime/globals.js";
import { importTemplate, include } from "../runtime/imports.js";
import { Macro } from "../runtime/macro.js";
import { runtimeSupport } from "../runtime/support.js";
import type { LoadedTemplate, Locals, Rendered } from "../runtime/types.js";
import type { Source } from "../syntax/source.js";
import { callAsAnsible, type Manners, Plugin } from "./calls.js";
import { Marker } from "./markers.js";
import { Pieces } from "./output.js";
import { adopt } from "./views.js";

/** What an environment tells this runtime. */
export interface Hooks {
  /** The function of a name that is no variable. */
  findFunction(name: string): Callable | undefined;
  /** What a string in a template stands for, if it looks like a template itself. */
  embed(text: string): Value;
}

const hooksOf = (context: Context): Hooks => Reflect.get(context.environment, "hooks");

export const ansibleSupport: object = Object.freeze({
  ...runtimeSupport,
  append(output: Pieces | "", piece: Value | Pieces): Pieces {
    const pieces = output || new Pieces();
    pieces.add(piece);
    return pieces;
  },
  countRun(output: Pieces | ""): Pieces {
    countRun(output ? output.tail : "");
    return output || new Pieces();
  },
  print(value: Value, source: Source, lineno: number): Value {
    if (value instanceof Undefined) value.origin.location ??= () => source.at(lineno);
    return adopt(value);
  },
  requireText: (value: Value): Value => value,
  embed: (context: Context, text: string): Value => hooksOf(context).embed(text),
  attribute: (context: Context, owner: Value, name: string, source: Source, lineno: number): Value =>
    isSpecialName(name) ? itemAlone(context, owner, name) : attribute(context, owner, name, source, lineno),
  item: (context: Context, owner: Value, key: Value, source: Source, lineno: number): Value =>
    typeof key === "string" && isSpecialName(key)
      ? itemAlone(context, owner, key)
      : item(context, owner, key, source, lineno),
  call: callFunction,
  include: (context: Context, template: LoadedTemplate, locals: Locals, mode: Mode): Rendered =>
    include(context, template, adoptVisible(context, locals), mode),
  importTemplate: (context: Context, name: Value, locals: Locals | undefined, source: Source): Value =>
    importTemplate(context, name, locals && adoptVisible(context, locals), source),
});

function callFunction(context: Context, given: Value, args: Value[], keywords?: Keywords, locals?: Locals): Value {
  const callee = given instanceof Marker ? (findByName(context, given) ?? given) : given;
  if (callee instanceof Marker) return callee;
  if (callee instanceof Plugin) return callee.call(context, args, keywords);
  const direct = {
    call: (_: unknown, ...rest: [Value[], Keywords?]) => call(context, callee, rest[0], rest[1], locals),
  };
  return callAsAnsible(direct, mannersOf(callee), context, args, keywords);
}

function findByName(context: Context, { origin, error, trail }: Marker): Callable | undefined {
  const isVariable = !error && trail.length === 0 && origin.owner === undefined && origin.hint === undefined;
  return isVariable && typeof origin.name === "string" ? hooksOf(context).findFunction(origin.name) : undefined;
}

function mannersOf(callee: Value): Manners {
  if (callee instanceof Macro) return { takesMarkers: true, readsMarkers: true };
  if (callee === globals.range) return { keepsResult: true };
  // These methods move items without looking at them.
  const isBlind = callee instanceof BoundMethod && ["copy", "keys", "insert", "reverse", "pop"].includes(callee.name);
  return { readsMarkers: isBlind };
}

/** Ansible's sandbox hides Python's special attributes. */
function itemAlone(context: Context, owner: Value, name: string): Value {
  const value = owner instanceof PyObject ? owner.getItem(name) : undefined;
  return value === undefined ? context.undefined({ owner, name }) : value;
}

/** Another template gets copies of the lists and maps that this one has made. */
function adoptVisible(context: Context, locals: Locals): Locals {
  return [...context.visible(locals)].flatMap(([name, value]) => [name, adopt(value)]);
}
