import { memoize, type Runtime, textOf, Undefined, type Value } from "../../../python/index.js";

export type Getter = (item: Value) => Value;

/** Reads an `attribute` argument such as `"address.lines.0"` from an item. None reads the item itself. */
export function attributeGetter(runtime: Runtime, attribute: Value, fallback: Value = null): Getter {
  if (attribute === null) return (item) => item;
  const text = textOf(attribute);
  const steps = text === undefined ? [attribute] : parseSteps(text);
  return (item) => {
    let value = item;
    for (const step of steps) {
      value = runtime.getitem(value, step);
      if (fallback !== null && value instanceof Undefined) value = fallback;
    }
    return value;
  };
}

const parseSteps = memoize((path: string): Value[] =>
  path.split(".").map((step) => (/^\d+$/.test(step) ? Number(step) : step)),
);
