/** `pulumi-tmpl/jinja`: Jinja2's API in camelCase. docs/jinja-api.md describes it. */

export {
  ChainableUndefined,
  DebugUndefined,
  float,
  forgetMemoized as clearCaches,
  isUndefined,
  Markup,
  StrictUndefined,
  TemplateError,
  type TemplateLocation,
  TemplateRuntimeError,
  Undefined,
  UndefinedError,
} from "../python/index.js";
export {
  Bucket,
  BytecodeCache,
  FileSystemBytecodeCache,
  MemcachedBytecodeCache,
  type MemcachedClient,
} from "./bytecode.js";
export {
  type EvalContext,
  passContext,
  passEnvironment,
  passEvalContext,
  type TemplateContext,
} from "./decorators.js";
export { Environment, type EnvironmentOptions, Template, type TemplateTree } from "./environment.js";
export {
  SecurityError,
  TemplateAssertionError,
  TemplateNotFound,
  TemplateSyntaxError,
  TemplatesNotFound,
} from "./errors.js";
export { KeywordArguments, type TemplateFunction } from "./javascript/functions.js";
export { escapeForHtml as escape } from "./javascript/markup.js";
export type { TemplateModule } from "./javascript/to-js.js";
export { BaseLoader } from "./loaders/base.js";
export { ChoiceLoader, PrefixLoader } from "./loaders/combined.js";
export { FileSystemLoader, type FileSystemLoaderOptions, PackageLoader } from "./loaders/files.js";
export { DictLoader, FunctionLoader } from "./loaders/memory.js";
export { ModuleLoader } from "./loaders/module.js";
export type { TemplateFilter, TemplateSource } from "./loaders/types.js";
export { makeLoggingUndefined, type UndefinedLogger } from "./logging.js";
export { findReferencedTemplates, findUndeclaredVariables } from "./meta.js";
export { type AutoescapeRules, selectAutoescape } from "./options.js";
export type { CompileTemplatesOptions } from "./precompile.js";
export type { TemplateVariables } from "./runtime/variables.js";
export {
  ImmutableSandboxedEnvironment,
  isInternalAttribute,
  MAX_RANGE,
  modifiesKnownMutable,
  SandboxedEnvironment,
  safeRange,
  unsafe,
} from "./sandbox.js";
export { TemplateStream } from "./stream.js";
export type { Extension } from "./syntax/statements.js";
