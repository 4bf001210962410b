import { compareText } from "../../python/index.js";
import type { Environment, Template } from "../environment.js";
import { TemplateNotFound } from "../errors.js";
import { BaseLoader } from "./base.js";
import type { TemplateSource } from "./types.js";

/** Hands `prefix/name` to the loader of that prefix, as `name`. */
export class PrefixLoader extends BaseLoader {
  constructor(
    readonly mapping: Record<string, BaseLoader>,
    readonly delimiter = "/",
  ) {
    super();
  }

  override getSource(environment: Environment, name: string): TemplateSource {
    return this.delegate(name, (loader, rest) => loader.getSource(environment, rest));
  }

  override load(environment: Environment, name: string): Template {
    return this.delegate(name, (loader, rest) => loader.load(environment, rest));
  }

  override listTemplates(): string[] {
    return Object.entries(this.mapping).flatMap(([prefix, loader]) =>
      loader.listTemplates().map((name) => `${prefix}${this.delimiter}${name}`),
    );
  }

  private delegate<Result>(name: string, ask: (loader: BaseLoader, rest: string) => Result): Result {
    const [prefix, ...rest] = name.split(this.delimiter);
    const loaders = rest.length > 0 && Object.hasOwn(this.mapping, prefix) ? [this.mapping[prefix]] : [];
    return askInTurn(loaders, name, (loader) => ask(loader, rest.join(this.delimiter)));
  }
}

/** Loads from the first of several loaders that has the template. */
export class ChoiceLoader extends BaseLoader {
  constructor(readonly loaders: readonly BaseLoader[]) {
    super();
  }

  override getSource(environment: Environment, name: string): TemplateSource {
    return askInTurn(this.loaders, name, (loader) => loader.getSource(environment, name));
  }

  override load(environment: Environment, name: string): Template {
    return askInTurn(this.loaders, name, (loader) => loader.load(environment, name));
  }

  override listTemplates(): string[] {
    return [...new Set(this.loaders.flatMap((loader) => loader.listTemplates()))].sort(compareText);
  }
}

function askInTurn<Result>(loaders: readonly BaseLoader[], name: string, ask: (loader: BaseLoader) => Result): Result {
  for (const loader of loaders) {
    try {
      return ask(loader);
    } catch (error) {
      if (!(error instanceof TemplateNotFound)) throw error;
    }
  }
  throw new TemplateNotFound(name);
}
