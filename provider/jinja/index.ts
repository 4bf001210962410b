/** Jinja2's API in camelCase. docs/jinja-api.md describes it. */
export { type Bucket, type BytecodeCache, FileSystemBytecodeCache } from "./bytecode.js";
export { escape, passContext, passEnvironment, passEvalContext } from "./callables.js";
export { Environment, type TemplateFilter, type TemplateTree } from "./environment.js";
export {
  TemplateAssertionError,
  TemplateError,
  type TemplateLocation,
  TemplateNotFound,
  TemplateRuntimeError,
  TemplateSyntaxError,
  TemplatesNotFound,
  UndefinedError,
} from "./errors.js";
export type { EvalContext, TemplateContext } from "./host/context.js";
export { KeywordArguments, type TemplateFunction } from "./host/functions.js";
export type { TemplateModule } from "./host/to-js.js";
export { BaseLoader, type TemplateSource } from "./loaders/base.js";
export { ChoiceLoader, PrefixLoader } from "./loaders/combined.js";
export { FileSystemLoader, type FileSystemLoaderOptions, PackageLoader } from "./loaders/files.js";
export { DictLoader, FunctionLoader } from "./loaders/memory.js";
export { ModuleLoader } from "./loaders/module.js";
export { makeLoggingUndefined, type UndefinedLogger } from "./logging.js";
export { findReferencedTemplates, findUndeclaredVariables } from "./meta.js";
export { type AutoescapeRules, type EnvironmentOptions, selectAutoescape } from "./options.js";
export type { CompileTemplatesOptions } from "./precompile.js";
export type { TemplateVariables } from "./runtime/variables.js";
export type { TemplateStream } from "./stream.js";
export type { Extension } from "./syntax/statements.js";
export { Template } from "./template.js";
export {
  ChainableUndefined,
  DebugUndefined,
  float,
  isUndefined,
  Markup,
  StrictUndefined,
  Undefined,
} from "./values/index.js";
