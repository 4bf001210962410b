/** Compiles short texts once, for any number of environments with the same settings. */

import { remember } from "../common/index.js";
import { type Environment, Template } from "./environment.js";
import { Program, settingsFor } from "./program.js";
import { Source } from "./syntax/source.js";

export class Snippets {
  readonly #programs = new Map<string, Program>();
  readonly #templates = new WeakMap<Environment, Map<string, Template>>();

  /** With `isExpression`, the text has no delimiters, and running it publishes its value as `result`. */
  get(environment: Environment, text: string, isExpression = false): Template {
    const templates = this.#templates.get(environment) ?? new Map<string, Template>();
    this.#templates.set(environment, templates);
    return remember(templates, `${isExpression} ${text}`, () => {
      const settings = { ...settingsFor(environment, undefined), isExpression };
      const compile = (): Program => new Program(new Source(text), settings, []);
      return new Template({ environment, program: remember(this.#programs, JSON.stringify(settings) + text, compile) });
    });
  }
}
