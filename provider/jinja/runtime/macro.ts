import {
  Callable,
  Dict,
  type Keywords,
  type Runtime,
  repr,
  suggest,
  tuple,
  typeError,
  type Value,
} from "../../python/index.js";
import { finish } from "./pending.js";
import type { Rendered } from "./types.js";

export interface MacroSignature {
  /** `null` for the body of a `call` block. */
  name: string | null;
  parameters: string[];
  /** Which of `caller`, `kwargs` and `varargs` the body reads without declaring. They follow the parameters. */
  implicit: string[];
  readsCaller: boolean;
}

export class Macro extends Callable {
  constructor(
    readonly context: Runtime,
    private readonly signature: MacroSignature,
    private readonly body: (...values: (Value | undefined)[]) => Rendered,
  ) {
    super();
  }

  override get typeName(): string {
    return "Macro";
  }

  call(runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    const { parameters, implicit } = this.signature;
    const isPlain = !keywords && implicit.length === 0 && args.length <= parameters.length;
    return finish(runtime.autoescape, this.body(...(isPlain ? args : this.bind(args, keywords))));
  }

  override getAttribute(attribute: string): Value | undefined {
    const { name, parameters, implicit, readsCaller } = this.signature;
    const attributes = new Dict([
      ["name", name],
      ["arguments", tuple(parameters)],
      ["catch_kwargs", implicit.includes("kwargs")],
      ["catch_varargs", implicit.includes("varargs")],
      ["caller", readsCaller],
      ["explicit_caller", parameters.includes("caller")],
    ]);
    return attributes.get(attribute);
  }

  override repr(): string {
    return `<Macro ${this.signature.name === null ? "anonymous" : repr(this.signature.name)}>`;
  }

  private bind(args: Value[], keywords: Keywords | undefined): (Value | undefined)[] {
    const { name, parameters, implicit } = this.signature;
    const unused = new Map<string, Value>();
    // Quicker than `new Map(keywords)`.
    keywords?.forEach((value, keyword) => {
      unused.set(keyword, value);
    });
    const take = (keyword: string): Value | undefined => {
      const value = unused.get(keyword);
      unused.delete(keyword);
      return value;
    };
    const values = parameters.map((parameter, index) => (index < args.length ? args[index] : take(parameter)));
    if (implicit.includes("caller")) {
      values.push(take("caller") ?? this.context.undefined({ hint: "No caller defined", name: "caller" }));
    }

    const label = name === null ? "the caller" : `macro '${name}'`;
    const [stray] = unused.keys();
    if (implicit.includes("kwargs")) values.push(new Dict(unused));
    else if (stray === "caller") throw typeError(`${label} does not use 'caller', so it cannot take a call block`);
    else if (parameters.includes(stray)) throw typeError(`${label} got multiple values for '${stray}'`);
    else if (stray !== undefined)
      throw typeError(`${label} takes no keyword argument '${stray}'${suggest(stray, parameters)}`);

    if (implicit.includes("varargs")) values.push(tuple(args.slice(parameters.length)));
    else if (args.length > parameters.length)
      throw typeError(`${label} takes not more than ${parameters.length} argument(s)`);
    return values;
  }
}
