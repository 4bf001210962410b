/** The filters of ansible.utils convert their arguments as a module does its options. */

import {
  isList,
  numeric,
  parseIntText,
  Range,
  repr,
  requireDefined,
  str,
  textOf,
  toList,
  typeName,
  type Value,
} from "../../../python/index.js";
import { asText, filterError } from "../ansible/plugin.js";

export function textOption(value: Value): string {
  requireDefined(value);
  return value === null ? "" : asText(value);
}

export function numberOption(value: Value): bigint {
  const size = numeric(value) ?? parseIntText(textOf(value)?.replace(/\.0*$/, "") ?? "");
  if (size === undefined || !Number.isInteger(Number(size)))
    throw filterError(`expected a whole number, not ${repr(value)}`);
  return BigInt(size);
}

export function listOption(value: Value): Value[] {
  if (isList(value) || value instanceof Range) return toList(value);
  if (textOf(value) !== undefined || numeric(value) !== undefined) return str(value).split(",");
  throw filterError(`expected a list, not a ${typeName(value)}`);
}
