import { compareText, suggest } from "../../python/index.js";
import type { Environment } from "../environment.js";
import { TemplateNotFound } from "../errors.js";
import { BaseLoader } from "./base.js";
import type { TemplateSource } from "./types.js";

/** Loads from an object or `Map` of names and texts, and notices when it changes. */
export class DictLoader extends BaseLoader {
  constructor(readonly mapping: Record<string, string> | Map<string, string>) {
    super();
  }

  override getSource(_environment: Environment, name: string): TemplateSource {
    const text = this.find(name);
    if (text !== undefined) return [text, null, () => this.find(name) === text];
    throw new TemplateNotFound(name, `template '${name}' not found${suggest(name, this.listTemplates())}`);
  }

  override listTemplates(): string[] {
    return (this.mapping instanceof Map ? [...this.mapping.keys()] : Object.keys(this.mapping)).sort(compareText);
  }

  private find(name: string): string | undefined {
    if (this.mapping instanceof Map) return this.mapping.get(name);
    return Object.hasOwn(this.mapping, name) ? this.mapping[name] : undefined;
  }
}

/** Loads by calling a function, which returns nothing if there is no such template. */
export class FunctionLoader extends BaseLoader {
  constructor(readonly loadFunc: (name: string) => string | TemplateSource | null | undefined) {
    super();
  }

  override getSource(_environment: Environment, name: string): TemplateSource {
    const found = this.loadFunc(name);
    if (found === null || found === undefined) throw new TemplateNotFound(name);
    return typeof found === "string" ? [found] : found;
  }
}
