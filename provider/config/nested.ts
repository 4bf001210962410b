import { Dict, type Value } from "../python/index.js";

/** Each item of a value's lists and maps, at any depth. A container that several aliases name is visited once. */
export function* nestedItems(root: Value): Generator<{ container: Dict | Value[]; key: Value; item: Value }> {
  const containers = new Set([root]);
  for (const container of containers) {
    if (!Array.isArray(container) && !(container instanceof Dict)) continue;
    for (const [key, item] of container.entries()) {
      if (typeof item === "object") containers.add(item);
      yield { container, key, item };
    }
  }
}

/** Puts what `replace` gives in the place of each nested item. */
export function replaceNested(root: Value, replace: (item: Value, container: Value, key: Value) => Value): void {
  for (const { container, key, item } of nestedItems(root)) {
    const replacement = replace(item, container, key);
    if (replacement === item) continue;
    if (container instanceof Dict) container.set(key, replacement);
    else container[Number(key)] = replacement;
  }
}
