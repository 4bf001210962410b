import { Dict, isList, str, type Value } from "../python/index.js";
import type { Documents } from "./documents.js";

/** Whether text has anything for the template engine to do. */
export function isTemplate(text: string): boolean {
  return /\{[{%#]/.test(text);
}

/** A value in a YAML file that knows where it was written. Its texts, at any depth, may be templates. */
export class Field {
  readonly value: Value;
  #place: string | undefined;
  #children: Field[] | undefined;
  #isLiteral: boolean | undefined;

  /** `name` is what messages call it. */
  constructor(
    private readonly documents: Documents,
    private readonly container: Dict | Value[],
    readonly key: Value,
    readonly name = str(key),
  ) {
    this.value = (container instanceof Dict ? container.get(key) : container[Number(key)]) ?? null;
  }

  /** `file:line:column` of the value. */
  get place(): string {
    this.#place ??= this.documents.placeOf(this.container, this.key, "value");
    return this.#place;
  }

  get keyPlace(): string {
    return this.documents.placeOf(this.container, this.key);
  }

  /** A scalar as it was typed: `0644`, not 420. */
  get typed(): string | undefined {
    return this.documents.textOf(this.container, this.key);
  }

  /** The items of a list, which go by its name, or the values of a map. */
  get children(): Field[] {
    const { documents, value, name } = this;
    if (value instanceof Dict) this.#children ??= fieldsOf(value, documents);
    else if (isList(value)) this.#children ??= value.map((_item, index) => new Field(documents, value, index, name));
    return this.#children ?? [];
  }

  /** It holds no template, so it is the same for every host. */
  get isLiteral(): boolean {
    const { value } = this;
    this.#isLiteral ??= typeof value === "string" ? !isTemplate(value) : this.children.every((one) => one.isLiteral);
    return this.#isLiteral;
  }
}

export function fieldsOf(map: Dict, documents: Documents): Field[] {
  return map.keys().map((key) => new Field(documents, map, key));
}
