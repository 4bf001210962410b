import { Dict, type Value } from "../../python/index.js";
import { Conversion } from "../javascript/from-js.js";

/** Variables for a template: an object, whose getters run only if a template reads them, or a `Map`. */
export type TemplateVariables = object;

/** The variables and globals of a render. Each is read, and converted, once and only when a template uses it. */
export class Variables {
  private readonly known = new Map<string, Value | undefined>();
  private readonly conversion = new Conversion();

  /** An earlier layer hides a later one. */
  constructor(private readonly layers: readonly TemplateVariables[]) {}

  get(name: string): Value | undefined {
    let value = this.known.get(name);
    if (value !== undefined || this.known.has(name)) return value;
    for (const layer of this.layers) {
      const found = read(layer, name);
      if (found === undefined) continue;
      value = this.conversion.convert(found);
      break;
    }
    this.known.set(name, value);
    return value;
  }

  names(): string[] {
    return this.layers.flatMap((layer) =>
      layer instanceof Map || layer instanceof Dict ? Array.from(layer.keys(), String) : Object.keys(layer),
    );
  }
}

function read(layer: TemplateVariables, name: string): unknown {
  if (layer instanceof Map || layer instanceof Dict) return layer.get(name);
  return name in Object.prototype && !Object.hasOwn(layer, name) ? undefined : Reflect.get(layer, name);
}
