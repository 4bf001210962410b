/** The state of a render in progress: its variables, its blocks, and what it has defined. */

import { type Keywords, str, textOf, Undefined, type UndefinedOrigin, type Value } from "../../python/index.js";
import { callJavaScript } from "../javascript/calls.js";
import { fromJs } from "../javascript/from-js.js";
import type { JavaScriptCaller, JavaScriptFunction } from "../javascript/functions.js";
import { recursionError, type Source } from "../syntax/source.js";
import { findAttribute, findAttributeOrItem, findItemOrAttribute } from "./access.js";
import { call, findCallable } from "./calls.js";
import { checkCall, guardedAttribute, guardedAttributeOrItem, guardedItemOrAttribute, guardOf } from "./guard.js";
import type { Module } from "./module.js";
import type { CallContext, LoadedTemplate, Locals, RenderEnvironment, Rendered } from "./types.js";
import type { Variables } from "./variables.js";

export type RenderFunction = (context: Context) => Rendered;

/** The code of a template in one mode. */
export interface CompiledTemplate {
  root: RenderFunction;
  blocks: [name: string, render: RenderFunction][];
}

const DEEPEST_ASYNC_CALL = 1000;

/** What all the templates of one render share. */
export class Render {
  /** The modules of an asynchronous render, which last no longer than it does. */
  readonly modules: Map<LoadedTemplate, Module> | undefined;
  private depth = 0;

  constructor(readonly isAsync: boolean) {
    this.modules = isAsync ? new Map() : undefined;
  }

  enter(): void {
    if (++this.depth > DEEPEST_ASYNC_CALL) throw recursionError();
  }

  leave(): void {
    this.depth--;
  }
}

const NOTHING: ReadonlyMap<string, Value> = new Map();

/** One template being rendered, together with those that it extends. */
export class Context implements CallContext, JavaScriptCaller {
  readonly environment: RenderEnvironment;
  /** What the top level has assigned, defined or imported. */
  readonly published = new Map<string, Value>();
  readonly exported = new Set<string>();

  constructor(
    readonly template: LoadedTemplate,
    readonly render: Render,
    readonly variables: Variables,
    readonly evaluation: { autoescape: boolean },
    /** What the templates that included this one had assigned. */
    readonly inherited = NOTHING,
    /** Each block's function, then those that it overrides. */
    readonly blocks = new Map<string, RenderFunction[]>(),
  ) {
    this.environment = template.environment;
  }

  get autoescape(): boolean {
    return this.evaluation.autoescape;
  }

  get newlineSequence(): string {
    return this.environment.newlineSequence;
  }

  get isSandboxed(): boolean {
    return guardOf(this.environment) !== undefined;
  }

  addBlocks({ blocks }: CompiledTemplate): void {
    for (const [name, render] of blocks) this.blocks.set(name, [...(this.blocks.get(name) ?? []), render]);
  }

  publish(name: string, value: Value, isExported: boolean): void {
    this.published.set(name, value);
    if (isExported && !name.startsWith("_")) this.exported.add(name);
    else this.exported.delete(name);
  }

  /** The value that some template gave a name. A scope reads it as it starts, since it may change. */
  assigned(name: string): Value | undefined {
    const value = this.published.get(name);
    return value === undefined ? this.inherited.get(name) : value;
  }

  /** The value that the caller of the render gave a name. It cannot change, so it is read only when it is used. */
  given(name: string, source: Source, lineno: number, nearby?: string): Value {
    const value = this.variables.get(name);
    return value === undefined ? this.missing(name, source, lineno, nearby) : value;
  }

  /** `nearby` has the names of the local variables, with spaces between, in case one of them was meant. */
  missing(name: string, source: Source, lineno: number, nearby = ""): Undefined {
    const candidates = (): string[] => [...nearby.split(" "), ...this.names()];
    return this.undefined({ name, candidates, location: () => source.at(lineno) });
  }

  resolve(name: string, source: Source, lineno: number): Value {
    const value = this.assigned(name);
    return value === undefined ? this.given(name, source, lineno) : value;
  }

  names(): string[] {
    return [...new Set([...this.variables.names(), ...this.inherited.keys(), ...this.published.keys()])];
  }

  /** All that templates have assigned, as seen from a place with these local variables. */
  visible(locals: Locals): ReadonlyMap<string, Value> {
    if (locals.length === 0 && this.published.size === 0) return this.inherited;
    const visible = new Map<string, Value>();
    // This runs for each include and scoped block, and `new Map(other)` is slower.
    const add = (value: Value, name: string): unknown => visible.set(name, value);
    this.inherited.forEach(add);
    this.published.forEach(add);
    for (let index = 0; index < locals.length; index += 2) {
      const value = locals[index + 1];
      if (value !== undefined) visible.set(locals[index] as string, value);
    }
    return visible;
  }

  /** The context of a scoped block. */
  derive(locals: Locals): Context {
    return new Context(this.template, this.render, this.variables, this.evaluation, this.visible(locals), this.blocks);
  }

  policy(name: string): Value {
    return fromJs(this.environment.policies[name]);
  }

  undefined(origin: UndefinedOrigin): Undefined {
    return new this.environment.undefined(origin);
  }

  getattr(owner: Value, name: string): Value {
    const value = this.isSandboxed ? guardedAttributeOrItem(this, owner, name) : findAttributeOrItem(owner, name);
    return value === undefined ? this.undefined({ owner, name }) : value;
  }

  getitem(owner: Value, key: Value): Value {
    const value = this.isSandboxed ? guardedItemOrAttribute(this, owner, key) : findItemOrAttribute(owner, key);
    return value === undefined ? this.undefined({ owner, name: key }) : value;
  }

  findAttribute(owner: Value, name: string): Value | undefined {
    return this.isSandboxed ? guardedAttribute(this, owner, name) : findAttribute(owner, name);
  }

  call(callee: Value, args: Value[], keywords?: Keywords): Value {
    if (this.isSandboxed) checkCall(this, callee);
    return call(this, callee, args, keywords);
  }

  callJavaScript(callee: JavaScriptFunction, args: Value[], keywords?: Keywords): Value {
    return callJavaScript(this, callee, args, keywords, []);
  }

  callFilter(name: Value, args: Value[], keywords?: Keywords): Value {
    return findCallable(this, "filter", callableName(name)).call(this, args, keywords);
  }

  callTest(name: Value, args: Value[], keywords?: Keywords): Value {
    return findCallable(this, "test", callableName(name)).call(this, args, keywords);
  }

  hasFilter(name: string): boolean {
    return Object.hasOwn(this.environment.filters, name);
  }

  hasTest(name: string): boolean {
    return Object.hasOwn(this.environment.tests, name);
  }
}

function callableName(name: Value): string {
  return textOf(name) ?? (name instanceof Undefined ? name.message : str(name));
}
