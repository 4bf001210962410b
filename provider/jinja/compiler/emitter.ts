/** Writes JavaScript. It is the first of the compiler's classes, each of which extends the one before. */

import type { Node } from "../syntax/nodes.js";
import { Compiler } from "../syntax/nunjucks.js";
import type { Source } from "../syntax/source.js";
import type { Extension } from "../syntax/statements.js";
import { Scope, type Variable } from "./scope.js";

/** How compiled code hands over its text: as a string, as a promise of one, or in pieces from either generator. */
export type Mode = "sync" | "async" | "stream" | "asyncStream";

interface CompilerOptions {
  source: Source;
  mode: Mode;
  autoescape: boolean;
  hasFinalize: boolean;
  /** Output is then collected as values, by `../ansible/support.ts`. */
  isAnsible?: boolean;
  /** In a sandbox, the operators that it intercepts. */
  sandbox?: { binary: string[]; unary: string[] };
  extensions: readonly Extension[];
}

/** What the compiler knows of the spot that it is writing. */
export interface Place {
  scope: Scope;
  /** The construct that the scope belongs to. An `if` is no scope, so it keeps the one around it. */
  kind: "template" | "block" | "loop" | "other";
  /** Directly inside an `if`, where an unknown filter is an error only once it is reached. */
  isConditional: boolean;
  /** Whether `break` has a loop to leave. */
  isInLoop: boolean;
  /** Whether output is dropped once the template has extended another. */
  yieldsToParent: boolean;
  /** Whether the JavaScript function is that of a macro or the like, not of the template or a block. */
  isNested: boolean;
  autoescape: boolean;
  /** Under an `autoescape` whose value is known only at run time. */
  isVolatile: boolean;
}

/** Code as it stands, a node to compile there, or a function that emits. */
export type Part = string | number | Node | (() => void);

export const quote: (value: unknown) => string = JSON.stringify;

/**
 * The ground that the other layers of the compiler write on. In compiled code `r` is `../runtime/support.ts`, `s` the
 * `Source`, `c` the `Context`, `o` the output so far, `line` the line being run, and `t` a value needed twice.
 * No text of the template becomes code but through `quote`, `compileLiteral` or a `Variable`'s id.
 */
export class Emitter extends Compiler {
  /** The names that are looked up in the context. */
  readonly contextNames = new Set<string>();
  protected place: Place;

  constructor(protected readonly options: CompilerOptions) {
    super();
    this.place = {
      scope: new Scope(),
      kind: "template",
      isConditional: false,
      isInLoop: false,
      yieldsToParent: false,
      isNested: false,
      autoescape: options.autoescape,
      isVolatile: false,
    };
  }

  protected get isAsync(): boolean {
    return this.options.mode === "async" || this.options.mode === "asyncStream";
  }

  protected get isStream(): boolean {
    return this.options.mode === "stream" || this.options.mode === "asyncStream";
  }

  protected emit(code: TemplateStringsArray, ...parts: Part[]): void {
    this._emit(code[0]);
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index];
      if (typeof part === "function") part();
      else if (typeof part === "object") this.compile(part);
      else this._emit(`${part}`);
      this._emit(code[index + 1]);
    }
  }

  /** As `emit`, for a value that an asynchronous render may have to wait for. */
  protected emitAwaited(code: TemplateStringsArray, ...parts: Part[]): void {
    if (this.isAsync) this._emit("((t=");
    this.emit(code, ...parts);
    if (this.isAsync) this._emit(") instanceof r.Pending?await t.promise:t)");
  }

  /** Emits a statement that adds a string to the output. */
  protected write(text: Part): void {
    if (this.options.isAnsible) this.emit`${`${this.buffer}=r.append(${this.buffer},`}${text});\n`;
    else this.emit`${this.buffer === null ? "yield " : `${this.buffer}+=`}${text};\n`;
  }

  protected markLine({ lineno }: Node): void {
    this._emit(`line=${lineno};`);
  }

  protected within(changes: Partial<Place>, emit: () => void): void {
    const { place } = this;
    this.place = { ...place, ...changes };
    emit();
    this.place = place;
  }

  /** Emits the start of a scope, then its content. */
  protected inScope(scope: Scope, kind: Place["kind"], emit: () => void): void {
    for (const { name, id, origin } of scope.own) {
      if (origin === "context") this.contextNames.add(name);
      if (origin === "parameter") this._emit(`var ${id};`);
      else if (origin === "context") this._emit(`var ${id}=c.assigned(${quote(name)});`);
      else this._emit(`var ${id}=${origin === "nothing" ? "undefined" : origin.id};`);
    }
    this.within({ scope, kind, isConditional: false }, emit);
  }

  /** A macro that outlives a scope finds its variables gone, as in Jinja2. */
  protected leave(scope: Scope): void {
    if (scope.isCaptured) for (const { id } of scope.own) this._emit(`${id}=undefined;`);
  }

  /** Emits a JavaScript function that adds its line to any error that passes through. */
  protected emitFunction(head: string, lineno: number, emitBody: () => void): void {
    // Without a stack to overflow, runaway recursion has to be counted.
    const isCounted = this.isAsync;
    this._emit(
      `(${this.isAsync ? "async " : ""}${head}{var line=${lineno},t;try{${isCounted ? "c.render.enter();" : ""}\n`,
    );
    this.within({ isInLoop: false }, emitBody);
    this._emit(`}catch(error){throw s.blame(error,line)}${isCounted ? "finally{c.render.leave()}" : ""}})`);
  }

  /** Emits a function that returns its output. */
  protected emitNestedFunction(parameters: string, lineno: number, emitBody: () => void): void {
    this.emitFunction(`function(${parameters})`, lineno, () => {
      const output = this._pushBuffer();
      this.within({ isNested: true }, emitBody);
      this._popBuffer();
      this._emit(`return r.countRun(${output});`);
    });
  }

  /** Names and values in turn, in one array. */
  protected locals(variables: Variable[]): string {
    return `[${variables.map(({ name, id }) => `${quote(name)},${id}`).join()}]`;
  }
}
