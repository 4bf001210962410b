import { toText } from "../builtins/arguments.js";
import { Bytes, decode } from "../builtins/bytes.js";
import { subscript } from "../builtins/subscript.js";
import { type Builtin, builtin } from "../values/callable.js";
import { PyDate, PyDateTime, TimeDelta } from "../values/dates.js";
import { Dict } from "../values/dict.js";
import { Markup } from "../values/markup.js";
import { isFloat, numeric } from "../values/numbers.js";
import { Tuple, type Value } from "../values/object.js";
import { contains, len } from "../values/protocols.js";
import { Range } from "../values/sequences.js";
import { dateMethods, dateTimeMethods, timeDeltaMethods } from "./date.js";
import { dictMethods } from "./dict.js";
import { listMethods, rangeMethods, tupleMethods } from "./list.js";
import { markupMethods } from "./markup.js";
import { floatMethods, intMethods } from "./number.js";
import { formatMethods, textMethods } from "./str.js";
import { methodTable, refusedMembers } from "./table.js";

const containerMethods = [
  builtin("__len__(self)", len),
  builtin("__contains__(self, item, /)", contains),
  builtin("__getitem__(self, key, /)", subscript),
];

const bytesMethods = [
  builtin("decode(self, /, encoding?, errors?)", (self: Bytes, encoding: Value = "utf-8", errors: Value = "strict") =>
    decode(self.data, toText(encoding, "the encoding"), toText(errors, "errors")),
  ),
  builtin("hex(self)", (self: Bytes) => self.data.toString("hex")),
  ...refusedMembers(
    "bytes",
    "count endswith find index join lower replace rstrip split splitlines startswith strip upper",
  ),
];

/** Every method that a template can call, by Python's name for the type. */
export const methods = {
  str: methodTable([...textMethods, ...formatMethods, ...containerMethods]),
  Markup: methodTable([...markupMethods, ...containerMethods]),
  list: methodTable([...listMethods, ...containerMethods]),
  tuple: methodTable([...tupleMethods, ...containerMethods]),
  range: methodTable(rangeMethods),
  dict: methodTable([...dictMethods, ...containerMethods]),
  int: methodTable(intMethods),
  float: methodTable(floatMethods),
  bytes: methodTable(bytesMethods),
  date: methodTable(dateMethods),
  datetime: methodTable(dateTimeMethods),
  timedelta: methodTable(timeDeltaMethods),
};

/** The method of that name, whose first parameter is `owner`. */
export function findMethod(owner: Value, name: string): Builtin | undefined {
  if (owner instanceof Dict) return methods.dict.get(name);
  if (typeof owner === "string") return methods.str.get(name);
  if (Array.isArray(owner)) return (owner instanceof Tuple ? methods.tuple : methods.list).get(name);
  if (numeric(owner) !== undefined) return (isFloat(owner) ? methods.float : methods.int).get(name);
  if (owner instanceof Markup) return methods.Markup.get(name);
  if (owner instanceof PyDate) return (owner instanceof PyDateTime ? methods.datetime : methods.date).get(name);
  if (owner instanceof Range) return methods.range.get(name);
  if (owner instanceof Bytes) return methods.bytes.get(name);
  return owner instanceof TimeDelta ? methods.timedelta.get(name) : undefined;
}
