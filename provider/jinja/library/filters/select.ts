import {
  argumentError,
  type Builtin,
  contextual,
  iterate,
  type Keywords,
  PyIterator,
  type Runtime,
  truthy,
  type Value,
} from "../../../python/index.js";
import { attributeGetter, type Getter } from "./attribute.js";

/** Says what an item becomes, or `undefined` to drop it. */
type Step = (item: Value) => Value | undefined;

export const selectFilters: Builtin[] = [
  lazyFilter("map", prepareMap),
  lazyFilter("select", (runtime, args, keywords) => prepareTest(runtime, null, args, keywords, true)),
  lazyFilter("reject", (runtime, args, keywords) => prepareTest(runtime, null, args, keywords, false)),
  lazyFilter("selectattr", (runtime, [name, ...args], keywords) => prepareTest(runtime, name, args, keywords, true)),
  lazyFilter("rejectattr", (runtime, [name, ...args], keywords) => prepareTest(runtime, name, args, keywords, false)),
];

/** As in Jinja2, nothing is looked at, not even the arguments, until an item is asked for. */
function lazyFilter(name: string, prepare: (runtime: Runtime, args: Value[], keywords?: Keywords) => Step): Builtin {
  function* run(runtime: Runtime, value: Value, args: Value[], keywords: Keywords): Generator<Value> {
    if (!truthy(value)) return;
    const step = prepare(runtime, args, keywords.size > 0 ? keywords : undefined);
    for (const item of iterate(value)) {
      const result = step(item);
      if (result !== undefined) yield result;
    }
  }
  return contextual(
    `${name}(value, *args, **kwargs)`,
    (runtime: Runtime, value: Value, args: Value[], keywords: Keywords) =>
      new PyIterator(run(runtime, value, args, keywords)),
  );
}

function prepareMap(runtime: Runtime, args: Value[], keywords?: Keywords): Getter {
  if (args.length > 0) {
    const [name, ...rest] = args;
    return (item) => runtime.callFilter(name, [item, ...rest], keywords);
  }
  const attribute = keywords?.get("attribute");
  if (!keywords || attribute === undefined) throw argumentError("map requires a filter argument");
  for (const keyword of keywords.keys()) {
    if (keyword !== "attribute" && keyword !== "default")
      throw argumentError(`Unexpected keyword argument '${keyword}'`);
  }
  return attributeGetter(runtime, attribute, keywords.get("default"));
}

function prepareTest(
  runtime: Runtime,
  attribute: Value | undefined,
  args: Value[],
  keywords: Keywords | undefined,
  wanted: boolean,
): Step {
  if (attribute === undefined) throw argumentError("Missing parameter for attribute name");
  const read = attributeGetter(runtime, attribute);
  if (args.length === 0) return (item) => (truthy(read(item)) === wanted ? item : undefined);
  const [name, ...rest] = args;
  return (item) => (truthy(runtime.callTest(name, [read(item), ...rest], keywords)) === wanted ? item : undefined);
}
