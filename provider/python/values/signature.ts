/** Matches the arguments of a call to a signature such as `"indent(s, width?, first?)"`, which `builtin` describes. */

import { memoize } from "../builtins/memoize.js";
import { typeError } from "../errors.js";
import type { Value } from "./object.js";
import { suggest } from "./suggest.js";

/** Some functions are declared anew for each file that is rendered. */
export const parseSignature: (text: string) => Signature = memoize((text) => new Signature(text));

export class Signature {
  private readonly name: string;
  private readonly names: string[] = [];
  /** Other keywords for parameters. */
  private aliases: Map<string, string> | undefined = undefined;
  private readonly required: boolean[] = [];
  /** How many parameters come before `/`, and so have no keyword. */
  private unnamed = 0;
  /** How many parameters can be given by position. */
  private positional = -1;
  private hasRest = false;
  private hasKeywords = false;
  private readonly fewest: number;

  constructor(text: string) {
    const [name, ...parameters] = text.split(/[(), ]+/).filter(Boolean);
    this.name = name;
    for (const parameter of parameters) this.declare(parameter);
    if (this.positional < 0) this.positional = this.names.length;
    this.fewest = this.required.lastIndexOf(true) + 1;
  }

  /** Whether so many positional arguments need no binding. */
  takesDirectly(count: number): boolean {
    return count >= this.fewest && count <= this.positional && !this.hasRest && !this.hasKeywords;
  }

  /** The arguments in the order of the parameters. */
  bind(args: Value[], keywords: ReadonlyMap<string, Value> | undefined): unknown[] {
    const { name, names, positional } = this;
    if (args.length > positional && !this.hasRest) {
      throw typeError(`${name}() takes at most ${positional} positional arguments but ${args.length} were given`);
    }
    const bound: unknown[] = [];
    for (let index = 0; index < names.length; index++) bound.push(index < positional ? args[index] : undefined);
    const others = this.hasKeywords ? new Map<string, Value>() : undefined;
    keywords?.forEach((value, keyword) => {
      const index = names.indexOf(this.aliases?.get(keyword) ?? keyword, this.unnamed);
      if (index >= 0 && bound[index] !== undefined) throw typeError(`${name}() got multiple values for '${keyword}'`);
      if (index >= 0) bound[index] = value;
      else if (others) others.set(keyword, value);
      else throw typeError(`${name}() got an unexpected keyword argument '${keyword}'${suggest(keyword, names)}`);
    });
    for (let index = 0; index < this.fewest; index++) {
      if (!this.required[index] || bound[index] !== undefined) continue;
      throw typeError(`${name}() is missing the required argument '${names[index]}'`);
    }
    if (this.hasRest) bound.splice(positional, 0, args.slice(positional));
    if (others) bound.push(others);
    return bound;
  }

  private declare(parameter: string): void {
    if (parameter === "/") this.unnamed = this.names.length;
    else if (parameter.startsWith("**")) this.hasKeywords = true;
    else if (parameter.startsWith("*")) {
      this.positional = this.names.length;
      this.hasRest = parameter !== "*";
    } else {
      const [name, alias] = parameter.replace("?", "").split("|");
      if (alias) this.aliases = new Map(this.aliases).set(alias, name);
      this.names.push(name);
      this.required.push(!parameter.endsWith("?"));
    }
  }
}
