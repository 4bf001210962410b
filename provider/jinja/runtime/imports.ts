/** Finds and runs the templates that `include`, `import` and `extends` name. */

import { hashKey, repr, textOf, toList, truthy, typeName, Undefined, type Value } from "../../python/index.js";
import type { Mode } from "../compiler/emitter.js";
import { TemplateNotFound, TemplatesNotFound } from "../errors.js";
import { JavaScriptObject } from "../javascript/objects.js";
import type { Source } from "../syntax/source.js";
import type { Context, Render } from "./context.js";
import { Module } from "./module.js";
import { Pending } from "./pending.js";
import { isTemplate, runnerOf } from "./runner.js";
import type { LoadedTemplate, Locals, Rendered } from "./types.js";

/** The template that `extends` or `import` names. */
export function findTemplate(context: Context, name: Value, source: Source): LoadedTemplate {
  if (name instanceof Undefined) name.fail();
  const template = toName(name);
  if (template !== undefined) return context.environment.getTemplate(template, source.name);
  hashKey(name);
  throw new TemplateNotFound(typeName(name), `a template's name must be a string, not ${typeName(name)}`);
}

/** The template that `include` names, or the first that exists of several. */
export function findIncluded(
  context: Context,
  name: Value,
  mayBeMissing: boolean,
  source: Source,
): LoadedTemplate | undefined {
  try {
    if (name instanceof Undefined || toName(name) !== undefined) return findTemplate(context, name, source);
    if (!truthy(name)) throw new TemplatesNotFound([], "no template is named to be included");
    const names = toList(name).flatMap((candidate) => toName(candidate) ?? []);
    return context.environment.selectTemplate(names, source.name);
  } catch (error) {
    if (mayBeMissing && error instanceof TemplateNotFound) return undefined;
    throw error;
  }
}

export function include(context: Context, template: LoadedTemplate, locals: Locals, mode: Mode): Rendered {
  const runner = runnerOf(template);
  return runner.run(runner.contextWithin(context, locals), mode);
}

/** `locals` are given for an import `with context`. */
export function importTemplate(context: Context, name: Value, locals: Locals | undefined, source: Source): Value {
  const template = findTemplate(context, name, source);
  const runner = runnerOf(template);
  if (locals) return makeModule(runner.contextWithin(context, locals));
  // Globals of the importing template's own reach the imported one, which then cannot be shared.
  const { globals } = context.template;
  if (Object.keys(globals).length === 0) return defaultModule(template, context.render);
  return makeModule(runner.newContext([template.globals, globals], context.render));
}

/** A template run once, with no variables, for all who import it. */
export function defaultModule(template: LoadedTemplate, render: Render): Module | Pending {
  const runner = runnerOf(template);
  const known = render.modules ? render.modules.get(template) : runner.module;
  return (
    known ??
    makeModule(runner.newContext([], render), (module) => {
      if (render.modules) render.modules.set(template, module);
      else runner.module = module;
    })
  );
}

export function makeModule(context: Context, keep?: (module: Module) => void): Module | Pending {
  const output = runnerOf(context.template).run(context, context.render.isAsync ? "async" : "sync");
  const complete = (text: string): Module => {
    const module = new Module(context, text);
    keep?.(module);
    return module;
  };
  return output instanceof Promise ? new Pending(() => output.then(complete)) : complete(output as string);
}

export function importName(context: Context, module: Module, name: string, source: Source, lineno: number): Value {
  const value = module.getAttribute(name);
  if (value !== undefined) return value;
  const importer = `line ${lineno}${source.name === undefined ? "" : ` in ${repr(source.name)}`}`;
  const exporter = repr(module.context.template.name ?? null);
  const hint = `the template ${exporter} (imported on ${importer}) does not export the requested name ${repr(name)}`;
  return context.undefined({ hint, name, location: () => source.at(lineno) });
}

function toName(value: Value): string | LoadedTemplate | undefined {
  return value instanceof JavaScriptObject && isTemplate(value.target) ? value.target : textOf(value);
}
