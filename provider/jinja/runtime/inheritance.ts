import {
  Callable,
  type Keywords,
  PyObject,
  type Runtime,
  repr,
  TemplateRuntimeError,
  textOf,
  typeError,
  type Value,
} from "../../python/index.js";
import type { Mode } from "../compiler/emitter.js";
import type { Source } from "../syntax/source.js";
import type { CompiledTemplate, Context, RenderFunction } from "./context.js";
import { findTemplate } from "./imports.js";
import { finish } from "./pending.js";
import { runnerOf } from "./runner.js";

/** `{% extends name %}`: puts the parent's blocks behind those known so far. */
export function extend(
  context: Context,
  earlier: CompiledTemplate | undefined,
  name: Value,
  source: Source,
  mode: Mode,
): CompiledTemplate {
  if (earlier) throw new TemplateRuntimeError("extended multiple times");
  const parent = runnerOf(findTemplate(context, name, source)).program.compiled(mode);
  context.addBlocks(parent);
  return parent;
}

export function findBlock(context: Context, name: string, isRequired: boolean): RenderFunction {
  const stack = context.blocks.get(name) ?? [];
  if (stack.length < (isRequired ? 2 : 1)) throw new TemplateRuntimeError(`required block '${name}' not found`);
  return stack[0];
}

/** `super`, inside the function `current`. */
export function parentBlock(context: Context, name: string, current: RenderFunction): Value {
  return referTo(context, name, (context.blocks.get(name) ?? []).indexOf(current) + 1);
}

function referTo(context: Context, name: string, depth: number): Value {
  const render = context.blocks.get(name)?.[depth];
  if (render) return new BlockReference(context, name, depth, render);
  return context.undefined({ hint: `there is no parent block called '${name}'.`, name: "super" });
}

/** `self`. */
export class TemplateReference extends PyObject {
  constructor(private readonly context: Context) {
    super();
  }

  get typeName(): string {
    return "TemplateReference";
  }

  override getItem(key: Value): Value | undefined {
    const name = textOf(key);
    return name !== undefined && this.context.blocks.has(name) ? referTo(this.context, name, 0) : undefined;
  }

  override repr(): string {
    return `<TemplateReference ${repr(this.context.template.name ?? null)}>`;
  }
}

class BlockReference extends Callable {
  constructor(
    private readonly context: Context,
    private readonly name: string,
    private readonly depth: number,
    private readonly render: RenderFunction,
  ) {
    super();
  }

  override get typeName(): string {
    return "BlockReference";
  }

  call(_runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    if (args.length > 0 || keywords) throw typeError("a block takes no arguments");
    return finish(this.context.autoescape, this.render(this.context));
  }

  override getAttribute(name: string): Value | undefined {
    if (name === "super") return referTo(this.context, this.name, this.depth + 1);
    return name === "name" ? this.name : undefined;
  }
}
