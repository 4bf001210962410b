import { suggest, Undefined } from "../python/index.js";
import type { BytecodeCache } from "./bytecode.js";
import type { TemplateFunction } from "./javascript/functions.js";
import type { Syntax } from "./syntax/patterns.js";
import type { Extension } from "./syntax/statements.js";

/** The options of an environment, with Jinja2's defaults. Each is also a property of the environment. */
export class Options<Loader = unknown> implements Syntax {
  blockStartString = "{%";
  blockEndString = "%}";
  variableStartString = "{{";
  variableEndString = "}}";
  commentStartString = "{#";
  commentEndString = "#}";
  /** A line that starts with this is a statement. */
  lineStatementPrefix: string | null = null;
  /** From this to the end of the line is a comment. */
  lineCommentPrefix: string | null = null;
  /** Drops the first newline after a statement or comment. */
  trimBlocks = false;
  /** Drops the indentation before a statement or comment. */
  lstripBlocks = false;
  /** What each line ending of a template becomes. */
  newlineSequence: "\n" | "\r\n" | "\r" = "\n";
  /** Keeps a template's last newline. */
  keepTrailingNewline = false;
  /** Whether to escape output for HTML, or a function that decides by the template's name. */
  autoescape: boolean | ((name: string | undefined) => boolean) = false;
  /** The class of undefined values. */
  undefined: typeof Undefined = Undefined;
  /** Revises the value of each `{{ }}` before it is printed. */
  finalize: TemplateFunction | null = null;
  loader: Loader | null = null;
  /** How many loaded templates to keep: 0 for none, -1 for all. */
  cacheSize = 400;
  /** Whether a kept template is loaded again once its source has changed. */
  autoReload = true;
  /** Accepted for Jinja2's sake. Nothing is worked out while compiling, so it changes nothing. */
  optimized = true;
  /** Keeps compiled templates from one process to the next. */
  bytecodeCache: BytecodeCache | null = null;
  /** Extensions of your own. `jinja2.ext.do` and `jinja2.ext.loopcontrols` may be named, but are always on. */
  extensions: readonly (string | Extension)[] = [];
}

const NAMES = Object.keys(new Options());
const BUILT_IN_EXTENSION = /^(jinja2\.ext[.:])?(do|loopcontrols|ExprStmtExtension|LoopControlExtension)$/;

/** Copies the options that are given onto an environment, and refuses any that cannot work. */
export function applyOptions(target: Options, options: Partial<Options>): void {
  for (const [name, value] of Object.entries(options)) {
    if (!NAMES.includes(name)) throw new TypeError(`unknown option '${name}'${suggest(name, NAMES)}`);
    if (value !== undefined) Reflect.set(target, name, value);
  }
  const starts = [target.blockStartString, target.variableStartString, target.commentStartString];
  const ends = [target.blockEndString, target.variableEndString, target.commentEndString];
  if (![...starts, ...ends].every((text) => typeof text === "string" && text !== "")) {
    throw new TypeError("each delimiter must be a string that is not empty");
  }
  if (new Set(starts).size < 3) throw new TypeError("blocks, variables and comments must start with different strings");
  if (target.lineStatementPrefix === "" || target.lineCommentPrefix === "") {
    throw new TypeError("the prefix of a line statement or line comment cannot be empty; use null for none");
  }
  if (!["\n", "\r\n", "\r"].includes(target.newlineSequence)) {
    throw new TypeError("newlineSequence must be '\\n', '\\r\\n' or '\\r'");
  }
  if (target.undefined !== Undefined && !(target.undefined?.prototype instanceof Undefined)) {
    throw new TypeError("the option 'undefined' must be Undefined or a class that extends it");
  }
  const unknown = target.extensions.find((entry) => typeof entry === "string" && !BUILT_IN_EXTENSION.test(entry));
  if (unknown !== undefined) throw new TypeError(`the extension '${unknown}' is not supported`);
}

export function syntaxOf(options: Options): Syntax {
  return {
    blockStartString: options.blockStartString,
    blockEndString: options.blockEndString,
    variableStartString: options.variableStartString,
    variableEndString: options.variableEndString,
    commentStartString: options.commentStartString,
    commentEndString: options.commentEndString,
    lineStatementPrefix: options.lineStatementPrefix ?? null,
    lineCommentPrefix: options.lineCommentPrefix ?? null,
    trimBlocks: options.trimBlocks,
    lstripBlocks: options.lstripBlocks,
    newlineSequence: options.newlineSequence,
    keepTrailingNewline: options.keepTrailingNewline,
  };
}

export function customExtensions({ extensions }: Options): Extension[] {
  return extensions.filter((entry) => typeof entry !== "string");
}

export interface AutoescapeRules {
  /** Default: `html`, `htm` and `xml`. */
  enabledExtensions?: readonly string[];
  disabledExtensions?: readonly string[];
  /** For a template made from a string. Default: true. */
  defaultForString?: boolean;
  /** For any other name. Default: false. */
  default?: boolean;
}

/** A value for the option `autoescape` that decides by the ending of a template's name, in any case. */
export function selectAutoescape(rules: AutoescapeRules | string[] = {}): (name: string | undefined) => boolean {
  const given: AutoescapeRules = Array.isArray(rules) ? { enabledExtensions: rules } : rules;
  const { enabledExtensions = ["html", "htm", "xml"], disabledExtensions = [], defaultForString = true } = given;
  return (name) => {
    if (typeof name !== "string") return defaultForString;
    const matches = (extension: string): boolean =>
      name.toLowerCase().endsWith(`.${extension.replace(/^\.+/, "").toLowerCase()}`);
    return enabledExtensions.some(matches) || (!disabledExtensions.some(matches) && (given.default ?? false));
  };
}

/** Settings that have Jinja2's names, such as `trim_blocks`, under ours. */
export function withOptionNames(settings: object): Partial<Options<never>> {
  const camelCase = (key: string): string => key.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
  return Object.fromEntries(Object.entries(settings).map(([key, value]) => [camelCase(key), value]));
}
