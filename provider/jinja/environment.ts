/** `Environment` and `Template`, which share a file because each makes the other. */

import { type Callable, typeError, Undefined } from "../python/index.js";
import { TemplateNotFound, TemplatesNotFound } from "./errors.js";
import type { TemplateFunction } from "./javascript/functions.js";
import { equipMarkup } from "./javascript/markup.js";
import { exposeCallable, toJs } from "./javascript/to-js.js";
import * as library from "./library/index.js";
import type { TemplateFilter, TemplateSource } from "./loaders/types.js";
import { applyOptions, customExtensions, Options, syntaxOf } from "./options.js";
import { type CompileTemplatesOptions, writeCompiled } from "./precompile.js";
import { prototypeOfOverlay, selfOf } from "./private-state.js";
import { Program, settingsFor } from "./program.js";
import { RecentlyUsed } from "./recently-used.js";
import { type Context, Render } from "./runtime/context.js";
import { globals } from "./runtime/globals.js";
import { runnerOf } from "./runtime/runner.js";
import type { TemplateVariables } from "./runtime/variables.js";
import { type Lexeme, lex } from "./syntax/lexer.js";
import type { NodeOf } from "./syntax/nodes.js";
import { parse, preprocess } from "./syntax/parse.js";
import { Source } from "./syntax/source.js";
import type { Extension } from "./syntax/statements.js";
import { BaseTemplate, type TemplateParts } from "./template.js";

/** A template's syntax tree, made of nunjucks's nodes. It remembers its environment for `findUndeclaredVariables`. */
export type TemplateTree = NodeOf<"Root"> & { environment: Environment };

/** What an environment asks of its loader. `BaseLoader` is the class to extend. */
export interface Loader {
  getSource(environment: Environment, name: string): TemplateSource;
  listTemplates(): string[];
  load(environment: Environment, name: string): Template;
}

export type EnvironmentOptions = Partial<Options<Loader>>;

/** Tells the constructor to copy and check nothing, since `overlay` replaces it all. Ansible's dialect makes many. */
const OF_OVERLAY: EnvironmentOptions = {};

type Globals = Record<string, unknown>;

/** Options, filters, tests and globals, and the templates that are loaded with them. */
export class Environment extends Options<Loader> {
  filters: Record<string, TemplateFunction>;
  tests: Record<string, TemplateFunction>;
  /** Variables that every template sees, even one imported without context. */
  globals: Globals;
  /** Settings of some filters, under Jinja2's names. */
  policies: Record<string, unknown> = {
    "urlize.rel": "noopener",
    "urlize.target": null,
    "urlize.extra_schemes": null,
    "truncate.leeway": 5,
    "json.dumps_function": null,
    "json.dumps_kwargs": { sort_keys: true },
  };
  /** The environment that this one is an overlay of. */
  linkedTo: Environment | undefined;
  /** Whether `new Template` made it, for want of another. */
  shared = false;
  #cache: { loader: Loader; templates: RecentlyUsed<Template> } | undefined;

  constructor(options: EnvironmentOptions = {}) {
    super();
    const { filters, tests, globals } = builtIns();
    const isOverlay = options === OF_OVERLAY;
    this.filters = isOverlay ? filters : { ...filters };
    this.tests = isOverlay ? tests : { ...tests };
    this.globals = isOverlay ? globals : { ...globals };
    if (!isOverlay) applyOptions(this, options);
  }

  /** An environment with some options changed and more extensions. It shares filters, tests, globals and policies. */
  overlay(options: EnvironmentOptions = {}): this {
    const self = selfOf(this);
    const overlay = new Environment(OF_OVERLAY);
    Object.setPrototypeOf(overlay, prototypeOfOverlay(self, Environment.prototype));
    Object.assign(overlay, self, { linkedTo: self });
    const extensions = [...self.extensions, ...(options.extensions ?? [])];
    applyOptions(overlay, Object.assign({}, options, { extensions }));
    return overlay as this;
  }

  get sandboxed(): boolean {
    return false;
  }

  /** Adds an extension, for the templates that are compiled from now on. */
  addExtension(extension: string | Extension): void {
    const extensions = [...new Set([...this.extensions, extension])];
    applyOptions(new Options(), { extensions });
    this.extensions = extensions;
  }

  /** Sets those of the properties that it does not have yet. Extensions keep their settings so. */
  extend<Added extends object>(properties: Added): this & Added {
    for (const [name, value] of Object.entries(properties)) if (!(name in this)) Reflect.set(this, name, value);
    return this as this & Added;
  }

  /** A template's text as the extensions rewrite it before it is parsed. */
  preprocess(source: string, name?: string, filename?: string): string {
    return preprocess(toSource(source, name, filename), customExtensions(this));
  }

  fromString(source: string, globals?: Globals): Template {
    return withGlobals(new Template(compileText(selfOf(this), source)), globals);
  }

  /** Loads a template. `parent` is the name of the one that asks for it, for `joinPath`. */
  getTemplate(name: string | Template, parent?: string | null, globals?: Globals): Template {
    if (name instanceof Template) return name;
    if ((name as unknown) instanceof Undefined) (name as unknown as Undefined).fail();
    return withGlobals(selfOf(this).#load(typeof parent === "string" ? this.joinPath(name, parent) : name), globals);
  }

  /** Loads the first of these that exists. */
  selectTemplate(names: Iterable<string | Template>, parent?: string | null, globals?: Globals): Template {
    const tried: string[] = [];
    for (const name of names) {
      try {
        if (!((name as unknown) instanceof Undefined)) return this.getTemplate(name, parent, globals);
      } catch (error) {
        if (!(error instanceof TemplateNotFound)) throw error;
        tried.push(String(name));
      }
    }
    throw new TemplatesNotFound(tried, tried.length === 0 ? "no template was named to choose from" : undefined);
  }

  /** `getTemplate` for one name, `selectTemplate` for several. */
  getOrSelectTemplate(
    names: string | Template | Iterable<string | Template>,
    parent?: string | null,
    globals?: Globals,
  ): Template {
    const isOne = typeof names === "string" || !(Symbol.iterator in names);
    return isOne ? this.getTemplate(names, parent, globals) : this.selectTemplate(names, parent, globals);
  }

  /** The name to load when `parent` asks for `template`. Override it to make names relative. */
  joinPath(template: string, _parent: string): string {
    return template;
  }

  /** The names of the loader's templates, sorted. */
  listTemplates({ extensions, filterFunc }: TemplateFilter = {}): string[] {
    if (extensions && filterFunc) throw new TypeError("give either extensions or filterFunc, not both");
    const hasExtension = (name: string): boolean => extensions?.some((ending) => name.endsWith(`.${ending}`)) ?? true;
    return this.#requireLoader()
      .listTemplates()
      .filter((name) => (filterFunc ?? hasExtension)(name));
  }

  /** A function that evaluates one expression. An undefined result becomes `null` unless `undefinedToNone` is false. */
  compileExpression(source: string, undefinedToNone = true): (variables?: TemplateVariables) => unknown {
    const program = new Program(toSource(source), { ...settingsFor(this, undefined), isExpression: true }, []);
    const runner = runnerOf(new Template({ environment: selfOf(this), program }));
    return (variables = {}) => {
      const context = runner.newContext([variables], new Render(false));
      runner.run(context, "sync");
      const result = context.published.get("result") ?? null;
      try {
        return undefinedToNone && result instanceof Undefined ? null : toJs(result, context);
      } catch (error) {
        throw program.source.blame(error, 1);
      }
    };
  }

  /** Compiles the loader's templates into a folder that a `ModuleLoader` can read. */
  compileTemplates(target: string, options: CompileTemplatesOptions = {}): void {
    const loader = this.#requireLoader();
    writeCompiled(this, (name) => loader.getSource(this, name), target, options);
  }

  /** The tokens of a template, as line, type and text. */
  lex(source: string, name?: string, filename?: string): Lexeme[] {
    return lex(toSource(source, name, filename), source, syntaxOf(this));
  }

  parse(source: string, name?: string, filename?: string): TemplateTree {
    const tree = parse(toSource(source, name, filename), syntaxOf(this), customExtensions(this));
    return Object.defineProperty(tree, "environment", { value: selfOf(this) }) as TemplateTree;
  }

  #load(name: string): Template {
    const loader = this.#requireLoader();
    if (this.#cache?.loader !== loader) this.#cache = { loader, templates: new RecentlyUsed(this.cacheSize) };
    const { templates } = this.#cache;
    const known = templates.get(name);
    if (known && (!this.autoReload || known.isUpToDate)) return known;
    const template = loader.load(this, name);
    templates.set(name, template);
    return template;
  }

  #requireLoader(): Loader {
    if (this.loader) return this.loader;
    throw typeError("this environment has no loader");
  }
}

/** A compiled template. It can be rendered any number of times. */
export class Template extends BaseTemplate<Environment> {
  /** From text, in an environment of its own with these options. Most templates come from an `Environment`. */
  constructor(source: string | TemplateParts<Environment>, options?: EnvironmentOptions) {
    super(
      typeof source === "string"
        ? compileText(Object.assign(new Environment(options), { shared: true }), source)
        : source,
    );
  }
}

function compileText(environment: Environment, text: string): TemplateParts<Environment> {
  const program = new Program(toSource(text), settingsFor(environment, undefined), customExtensions(environment));
  return { environment, program };
}

function toSource(text: string, name?: string, filename?: string): Source {
  if (typeof text !== "string") throw new TypeError(`a template must be a string, not ${typeof text}`);
  return new Source(text, name, filename);
}

function withGlobals(template: Template, added: Globals | undefined): Template {
  // Descriptors, so that a getter is not run until a template reads it.
  if (added) Object.defineProperties(template.globals, Object.getOwnPropertyDescriptors(added));
  return template;
}

/** For calling the engine's own functions from outside any render. */
export function blankContext(): Context {
  return runnerOf(new Template("")).newContext([], new Render(false));
}

equipMarkup(blankContext);

let exposed: Record<"filters" | "tests" | "globals", Record<string, TemplateFunction>> | undefined;

/** The engine's own functions, in a form that JavaScript can call too. Templates call what is behind them. */
function builtIns(): NonNullable<typeof exposed> {
  const expose = (table: Record<string, Callable>): Record<string, TemplateFunction> =>
    Object.fromEntries(Object.entries(table).map(([name, callable]) => [name, exposeCallable(callable, blankContext)]));
  exposed ??= { filters: expose(library.filters), tests: expose(library.tests), globals: expose(globals) };
  return exposed;
}
