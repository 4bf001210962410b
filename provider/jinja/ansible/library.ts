// The filters and tests as Ansible's templates see them.

import { remember } from "../../common/index.js";
import {
  type Builtin,
  builtin,
  type Callable,
  contextual,
  isList,
  str,
  truthy,
  typeError,
  typeName,
  Undefined,
  type Value,
} from "../../python/index.js";
import { toCallable } from "../javascript/from-js.js";
import { filterError } from "../library/ansible/plugin.js";
import * as library from "../library/index.js";
import { type Manners, Plugin } from "./calls.js";
import { Marker } from "./markers.js";

type Table = Record<string, Callable>;

const TAKE_MARKERS = ["default", "d", "ternary", "mandatory", "type_debug", "defined", "undefined"];
const READ_MARKERS = ["map", "select", "reject", "selectattr", "rejectattr", "extract"];

const fallBack = builtin(
  "default(value, default_value?, boolean?)",
  (value: Value, fallback: Value = "", boolean: Value = false) => {
    if (typeof boolean !== "boolean") throw typeError(`'boolean' must be true or false, not ${typeName(boolean)}`);
    return isMissing(value) || (boolean && !truthy(value)) ? fallback : value;
  },
);

const ownFilters: Record<string, Builtin> = {
  default: fallBack,
  d: fallBack,
  ternary: builtin(
    "ternary(value, true_val, false_val, none_val?)",
    (value: Value, ifTrue: Value, ifFalse: Value, ifNone: Value = null) =>
      value === null && ifNone !== null ? ifNone : truthy(value) ? ifTrue : ifFalse,
  ),
  mandatory: builtin("mandatory(a, msg?)", (value: Value, message: Value = null) => {
    if (!isMissing(value)) return value;
    throw filterError(message === null ? `a mandatory value is missing: ${value.message}` : str(message));
  }),
  extract: contextual(
    "extract(item, container, morekeys?)",
    (runtime, key: Value, container: Value, more: Value = null) =>
      [key, ...(more === null ? [] : isList(more) ? more : [more])].reduce(
        (owner, each) => runtime.getitem(owner, each),
        container,
      ),
  ),
  type_debug: builtin("type_debug(obj)", typeName),
};

const ownTests: Record<string, Builtin> = {
  defined: builtin("defined(value)", (value: Value) => (hasFailed(value) ? value : !(value instanceof Undefined))),
  undefined: builtin("undefined(value)", (value: Value) => (hasFailed(value) ? value : value instanceof Undefined)),
};

let builtIn: { filters: Table; tests: Table } | undefined;
/** A table has hundreds of names, and is asked for once for each file. */
const combined = { filters: new WeakMap<object, Table>(), tests: new WeakMap<object, Table>() };

/** Ours, and over them those of a repository, which must not change afterwards. */
export function pluginTable(kind: "filters" | "tests", added: Record<string, unknown>): Table {
  builtIn ??= {
    filters: wrap(withOwn({ ...library.filters, ...library.ansibleOverrides }, ownFilters), false),
    tests: wrap(withOwn({ ...library.tests, ...library.ansibleTestOverrides }, ownTests), true),
  };
  if (Object.keys(added).length === 0) return builtIn[kind];
  const ours = builtIn[kind];
  return remember(combined[kind], added, () => ({ ...ours, ...wrap(added, kind === "tests") }));
}

function withOwn(table: Table, own: Table): Table {
  const replaced = Object.keys(table).filter((name) => Object.hasOwn(own, shortName(name)));
  return { ...table, ...Object.fromEntries(replaced.map((name) => [name, own[shortName(name)]])) };
}

function wrap(table: Record<string, unknown>, isTest: boolean): Table {
  const mannersOf = (name: string): Manners => ({
    takesMarkers: TAKE_MARKERS.includes(name),
    readsMarkers: READ_MARKERS.includes(name),
    isTest,
  });
  return Object.fromEntries(
    Object.entries(table).map(([name, each]) => [
      name,
      new Plugin(toCallable(each) as Callable, mannersOf(shortName(name))),
    ]),
  );
}

/** The name of a filter, test or module without the collection that every short name belongs to. */
export function shortName(name: string): string {
  return name.replace(/^ansible\.(?:builtin|legacy)\./, "");
}

function isMissing(value: Value): value is Marker {
  return value instanceof Marker && !value.error;
}

function hasFailed(value: Value): boolean {
  return value instanceof Marker && value.error !== undefined;
}
