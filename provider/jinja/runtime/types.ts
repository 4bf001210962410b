/** What the runtime needs of an `Environment`, a `Template` and a `Context`, which are all built on top of it. */

import type { Runtime, Value } from "../../python/index.js";
import type { TemplateFunction } from "../javascript/functions.js";
import type { Options } from "../options.js";

/** Text as compiled code gives it, according to its mode, or what Ansible's templates give in its place. */
export type Rendered =
  string | Promise<string> | Generator<string, void> | AsyncGenerator<string, void> | { value(): Value };

/** Names and values in turn. A variable without a value is there as `undefined`. */
export type Locals = (Value | undefined)[];

/** An `Environment`, as a render uses it. */
export interface RenderEnvironment extends Options {
  readonly filters: Record<string, TemplateFunction>;
  readonly tests: Record<string, TemplateFunction>;
  readonly globals: Record<string, unknown>;
  readonly policies: Record<string, unknown>;
  getTemplate(name: string | LoadedTemplate, parent?: string): LoadedTemplate;
  selectTemplate(names: Iterable<string | LoadedTemplate>, parent?: string): LoadedTemplate;
}

/** A `Template`, as a render uses it. `runnerOf` gives its code. */
export interface LoadedTemplate {
  readonly environment: RenderEnvironment;
  readonly name: string | undefined;
  readonly globals: Record<string, unknown>;
}

/** A `Context`, as the functions that it calls use it. The class describes each member. */
export interface CallContext extends Runtime {
  readonly environment: RenderEnvironment;
  readonly template: LoadedTemplate;
  readonly render: { readonly isAsync: boolean };
  readonly variables: { get(name: string): Value | undefined; names(): string[] };
  readonly published: ReadonlyMap<string, Value>;
  readonly exported: ReadonlySet<string>;
  readonly inherited: ReadonlyMap<string, Value>;
  readonly blocks: ReadonlyMap<string, ((context: never) => Rendered)[]>;
  assigned(name: string): Value | undefined;
  names(): string[];
  derive(locals: Locals): CallContext;
}
