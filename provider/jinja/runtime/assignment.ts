import {
  Dict,
  iterate,
  TemplateRuntimeError,
  typeError,
  typeName,
  type Value,
  valueError,
} from "../../python/index.js";
import { Namespace } from "./globals.js";

/** The items for `a, b = value`. */
export function unpack(value: Value, count: number): Value[] {
  if (Array.isArray(value) && value.length === count) return value;
  const items: Value[] = [];
  for (const item of iterate(value)) {
    if (items.push(item) > count) throw valueError(`too many values to unpack (expected ${count})`);
  }
  if (items.length < count) throw valueError(`not enough values to unpack (expected ${count}, got ${items.length})`);
  return items;
}

export function requireNamespace(owner: Value): void {
  if (owner instanceof Namespace) return;
  throw new TemplateRuntimeError("cannot assign attribute on non-namespace object; make one with namespace()");
}

/** `{% set owner.name %}`. Jinja2 insists on a namespace only in the form with `=`, so the block form can set a key. */
export function setAttribute(value: Value, owner: Value, name: string): void {
  const target = owner instanceof Namespace ? owner.attributes : owner;
  if (!(target instanceof Dict)) throw typeError(`cannot assign an attribute of a '${typeName(owner)}' object`);
  target.set(name, value);
}
