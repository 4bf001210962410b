/** Turns the text of one template into JavaScript functions that render it. */

import { compileFunction } from "node:vm";
import { Marker } from "./ansible/markers.js";
import { ansibleSupport } from "./ansible/support.js";
import type { Mode } from "./compiler/emitter.js";
import type { Requirement } from "./compiler/expressions.js";
import { TemplateCompiler } from "./compiler/templates.js";
import { type Options, syntaxOf } from "./options.js";
import type { CompiledTemplate } from "./runtime/context.js";
import { guardOf } from "./runtime/guard.js";
import { runtimeSupport, sandboxSupport } from "./runtime/support.js";
import { make, type NodeOf } from "./syntax/nodes.js";
import { parse, parseExpression } from "./syntax/parse.js";
import type { Syntax } from "./syntax/patterns.js";
import type { Source } from "./syntax/source.js";
import type { Extension } from "./syntax/statements.js";

/** All that the code of a template depends on, besides its text and the extensions. */
export interface Settings {
  syntax: Syntax;
  autoescape: boolean;
  hasFinalize: boolean;
  /** The text is one expression, whose value is published as `result`. */
  isExpression?: boolean;
  /** It follows the rules of `ansible/`. */
  isAnsible?: boolean;
  /** It is for a sandbox, which intercepts these operators. */
  sandbox?: { binary: string[]; unary: string[] };
}

export function settingsFor(options: Options, name: string | undefined): Settings {
  const { autoescape, finalize } = options;
  const sandbox = guardOf(options)?.intercepted();
  return {
    syntax: syntaxOf(options),
    autoescape: Boolean(typeof autoescape === "function" ? autoescape(name) : autoescape),
    hasFinalize: Boolean(finalize),
    ...(options.undefined === Marker && { isAnsible: true }),
    ...(sandbox && { sandbox }),
  };
}

/** A template turned into JavaScript, in a form that can be stored. */
export interface Translation {
  code: string;
  requirements: Requirement[];
}

/** A compiled template. It belongs to no environment, so overlays share it. */
export class Program {
  readonly translation: Translation;
  private readonly modes: Partial<Record<Mode, CompiledTemplate>> = {};

  constructor(
    readonly source: Source,
    readonly settings: Settings,
    readonly extensions: readonly Extension[],
    stored?: Translation,
  ) {
    this.translation = stored ?? this.translate("sync");
    this.compiled("sync");
  }

  /** The other modes are compiled when they are first used. */
  compiled(mode: Mode): CompiledTemplate {
    this.modes[mode] ??= this.load(mode === "sync" ? this.translation : this.translate(mode));
    return this.modes[mode];
  }

  private translate(mode: Mode): Translation {
    const { source, settings, extensions } = this;
    const compiler = new TemplateCompiler({ ...settings, source, mode, extensions });
    const tree = this.parse();
    this.guardDepth(() => compiler.compile(tree));
    return { code: compiler.getCode(), requirements: compiler.requirements };
  }

  private parse(): NodeOf<"Root"> {
    const { source, settings } = this;
    if (!settings.isExpression) return parse(source, settings.syntax, this.extensions);
    const target = make("Target", 1, { value: "result" });
    return make("Root", 1, { children: [make("Set", 1, { target, value: parseExpression(source, settings.syntax) })] });
  }

  private load({ code }: Translation): CompiledTemplate {
    const { sandbox, isAnsible } = this.settings;
    const support = sandbox ? sandboxSupport : isAnsible ? ansibleSupport : runtimeSupport;
    return this.guardDepth(() => compileFunction(code, ["r", "s"])(support, this.source));
  }

  private guardDepth<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw error instanceof RangeError ? this.source.blame(error, 1) : error;
    }
  }
}
