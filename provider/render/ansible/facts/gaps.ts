/** Facts with parts missing, and the values that templates get for them. */

import { Dict, PyObject, str, textOf, unsupported, type Value } from "../../../python/index.js";

/** Stands where Ansible has, or may have, a value that we cannot give. No template ever holds one. */
export class Gap extends PyObject {
  constructor(readonly reason?: string) {
    super();
  }

  get typeName(): string {
    return "gap";
  }
}

/** Facts by name. One that is `undefined` does not exist on this host. */
export type Facts = Record<string, Value | undefined>;

/** For keys that are written in our code. A host's keys need a `Dict`, which keeps the order of digits too. */
export function mapOf(facts: Facts): Dict {
  return new Dict(Object.entries(facts).filter((entry): entry is [string, Value] => entry[1] !== undefined));
}

export function gaps(names: string[], reason?: string): Facts {
  return Object.fromEntries(names.map((name) => [name, new Gap(reason)]));
}

/** A host's number, or a gap if it wrote something else. */
export function wholeNumber(text: string | undefined): number | Gap {
  return /^-?\d{1,15}$/.test(text ?? "") ? Number(text) : new Gap("the host gave no number for it");
}

/** A copy for a template. It throws for a gap, and so do the maps in it when a gap is reached. */
export function expose(value: Value, path: string): Value {
  const gap = gapAt(value);
  if (gap) throw refusal(path, gap);
  if (Array.isArray(value)) return value.map((item, index) => expose(item, `${path}[${index}]`));
  if (!(value instanceof Dict)) return value;
  const known: [Value, Value][] = [];
  const missing = new Map<string, Gap>();
  for (const [key, item] of value) {
    const itemGap = gapAt(key) ?? gapAt(item);
    if (itemGap) missing.set(str(key), itemGap);
    else known.push([key, expose(item, `${path}.${str(key)}`)]);
  }
  if (missing.size === 0) return new Dict(known);
  const dict = new PartialDict(path, [...missing.keys()][0], (key) => {
    const keyGap = missing.get(key);
    if (keyGap) throw refusal(`${path}.${key}`, keyGap);
    return undefined;
  });
  for (const [key, item] of known) dict.set(key, item);
  return dict;
}

/** A list has no way to refuse one item, so it is missing as a whole. */
function gapAt(value: Value): Gap | undefined {
  if (value instanceof Gap) return value;
  if (Array.isArray(value)) return value.map(gapAt).find(Boolean);
  return typeof value === "string" && value.includes("\ufffd") ? new Gap("it is not UTF-8") : undefined;
}

function refusal(path: string, { reason }: Gap): Error {
  return unsupported(reason ? `the fact ${path} (${reason})` : `the fact ${path}`);
}

/** A map that answers for single keys, and refuses whatever would show that it has fewer than Ansible's. */
export class PartialDict extends Dict {
  /** `find` is asked for each key that has not been set, and throws for a gap. */
  constructor(
    private readonly path: string,
    private readonly example: string,
    private readonly find: (key: string) => Value | undefined,
  ) {
    super();
  }

  override get(key: Value): Value | undefined {
    const name = textOf(key);
    if (name !== undefined && !super.has(key)) {
      const found = this.find(name);
      if (found !== undefined) this.set(key, found);
    }
    return super.get(key);
  }

  override has(key: Value): boolean {
    return this.get(key) !== undefined;
  }

  override isTruthy(): boolean {
    return true;
  }

  override get size(): number {
    return this.refuse();
  }

  override keys(): Value[] {
    return this.refuse();
  }

  override values(): Value[] {
    return this.refuse();
  }

  override clear(): void {
    this.refuse();
  }

  private refuse(): never {
    throw unsupported(`using the whole of ${this.path}, whose key '${this.example}' is not gathered,`);
  }
}
