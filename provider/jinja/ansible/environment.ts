// Runs templates by Ansible's rules. What the variables are is up to the caller.

import { messageOf, remember } from "../../common/index.js";
import { textOf, type Value } from "../../python/index.js";
import { type Environment, type EnvironmentOptions, Template } from "../environment.js";
import { onVaryingOutput, type VaryingListener } from "../library/varying.js";
import { Program, type Settings, settingsFor } from "../program.js";
import { programFor } from "../program-cache.js";
import { Context, Render } from "../runtime/context.js";
import { finish } from "../runtime/pending.js";
import { runnerOf } from "../runtime/runner.js";
import type { Variables } from "../runtime/variables.js";
import { Source } from "../syntax/source.js";
import { HEADER, readHeader } from "./header.js";
import { pluginTable } from "./library.js";
import { Marker, toMarker } from "./markers.js";
import type { Hooks } from "./support.js";
import { withStrictItems } from "./views.js";

/** Whether Ansible would take a value for a template. */
export function mayBeTemplate(text: string): boolean {
  return /\{[{%#]/.test(text) || text.startsWith(HEADER);
}

interface Additions {
  hooks: Hooks;
  filters: Record<string, unknown>;
  tests: Record<string, unknown>;
  globals: Record<string, unknown>;
}

/** Compiled values and conditions, for any number of hosts. */
export type ValuePrograms = Map<string, Program>;

/** Each method gives a marker in place of throwing, unless a limit is passed. */
export class AnsibleEnvironment {
  readonly #environment: Environment;

  /** `base` has the loader. */
  constructor(
    base: Environment,
    { hooks, filters, tests, globals }: Additions,
    private readonly programs: ValuePrograms,
  ) {
    this.#environment = Object.assign(base.overlay({ undefined: Marker, trimBlocks: true }), {
      hooks,
      filters: pluginTable("filters", filters),
      tests: pluginTable("tests", tests),
      // On Node 20, spreading the two is slow, and this runs for each file.
      globals: Object.assign({}, base.globals, globals),
    });
  }

  get globals(): object {
    return this.#environment.globals;
  }

  onVaryingOutput(listener: VaryingListener): void {
    onVaryingOutput(this.#environment, listener);
  }

  /** A variable's text. In its `{{ }}`, a backslash in a string stands for itself. */
  evaluateValue(text: string, variables: Variables): Value {
    return attempt(() => {
      const source = new Source(text);
      const header = readHeader(source);
      const environment = overlay(this.#environment, header, source);
      const compile = (): Program => new Program(source, settingsOf(environment, header !== undefined, true), []);
      return pad(run(environment, remember(this.programs, `value ${text}`, compile), variables).output, text, "\n");
    });
  }

  evaluateExpression(text: string, variables: Variables): Value {
    return attempt(() => {
      const compile = (): Program =>
        new Program(new Source(text), { ...settingsOf(this.#environment, false, false), isExpression: true }, []);
      const program = remember(this.programs, `expression ${text}`, compile);
      return run(this.#environment, program, variables).context.published.get("result") ?? null;
    });
  }

  /** A template's file, with the options of its task. Its own first line beats them. */
  evaluateFile(text: string, path: string, options: EnvironmentOptions, variables: Variables): Value {
    return attempt(() => {
      const source = new Source(text, path, path);
      const ofTask = overlay(this.#environment, options, source);
      const starts = [ofTask.blockStartString, ofTask.variableStartString, ofTask.commentStartString];
      if (!text.startsWith(HEADER) && !starts.some((start) => text.includes(start))) return text;
      const header = readHeader(source);
      const environment = overlay(ofTask, header, source);
      const program = programFor(environment, source, settingsOf(environment, header !== undefined, false));
      return pad(run(environment, program, variables).output, text, ofTask.newlineSequence);
    });
  }
}

function attempt(work: () => Value): Value {
  try {
    return withStrictItems(false, work);
  } catch (error) {
    return toMarker(error);
  }
}

function overlay(environment: Environment, options: EnvironmentOptions | undefined, source: Source): Environment {
  try {
    return options ? environment.overlay(options) : environment;
  } catch (error) {
    throw source.syntaxError(messageOf(error), 1);
  }
}

function settingsOf(environment: Environment, skipsFirstLine: boolean, keepsBackslashes: boolean): Settings {
  const settings = settingsFor(environment, undefined);
  Object.assign(settings.syntax, { skipsFirstLine, keepsBackslashes });
  return settings;
}

function run(environment: Environment, program: Program, variables: Variables): { output: Value; context: Context } {
  const template = new Template({ environment, program });
  const context = new Context(template, new Render(false), variables, { autoescape: false });
  return { output: finish(false, runnerOf(template).run(context, "sync")), context };
}

/** Text ends with at least as many newlines as its template. */
function pad(result: Value, template: string, newline: string): Value {
  const text = textOf(result);
  const missing = text === undefined ? 0 : countFinalNewlines(template) - countFinalNewlines(text);
  return missing > 0 ? text + newline.repeat(missing) : result;
}

function countFinalNewlines(text: string): number {
  let count = 0;
  while (text[text.length - 1 - count] === "\n") count++;
  return count;
}
