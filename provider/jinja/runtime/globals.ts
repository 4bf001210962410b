/** The functions that every template has, such as `range`, `dict` and `namespace`. */

import {
  type Builtin,
  builtin,
  Callable,
  Dict,
  dictFromKeys,
  iterate,
  type Keywords,
  PyObject,
  pythonError,
  Range,
  type Runtime,
  toIndex,
  toList,
  tuple,
  typeError,
  Undefined,
  unsupported,
  type Value,
  valueError,
} from "../../python/index.js";
import { lipsum } from "./lipsum.js";

/** The one kind of object whose attributes a template can set. */
export class Namespace extends PyObject {
  constructor(readonly attributes: Dict) {
    super();
  }

  get typeName(): string {
    return "Namespace";
  }

  override getAttribute(name: string): Value | undefined {
    return this.attributes.get(name);
  }

  override repr(): string {
    return `<Namespace ${this.attributes.repr()}>`;
  }
}

class Cycler extends PyObject {
  private position = 0;

  constructor(private readonly items: Value[]) {
    super();
    if (items.length === 0) throw pythonError("RuntimeError", "a cycler needs at least one item");
  }

  get typeName(): string {
    return "Cycler";
  }

  override getAttribute(name: string): Value | undefined {
    if (name === "current") return this.items[this.position];
    if (name === "items") return tuple(this.items);
    if (name === "pos") return this.position;
    if (name === "next") return builtin("next()", () => this.moveTo((this.position + 1) % this.items.length));
    if (name !== "reset") return undefined;
    return builtin("reset()", () => {
      this.moveTo(0);
      return null;
    });
  }

  /** Gives the item that it leaves. */
  private moveTo(position: number): Value {
    const item = this.items[this.position];
    this.position = position;
    return item;
  }
}

class Joiner extends Callable {
  private isUsed = false;

  constructor(private readonly separator: Value) {
    super();
  }

  override get typeName(): string {
    return "Joiner";
  }

  call(_runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    if (args.length > 0 || keywords) throw typeError("a joiner takes no arguments");
    const text = this.isUsed ? this.separator : "";
    this.isUsed = true;
    return text;
  }

  override getAttribute(name: string): Value | undefined {
    return name === "sep" ? this.separator : name === "used" ? this.isUsed : undefined;
  }
}

/** A global that is a class in Python. A template that forgets to define its own `namespace` prints this one. */
class Constructor extends Callable {
  constructor(
    private readonly path: string,
    private readonly make: Builtin,
  ) {
    super();
  }

  override get typeName(): string {
    return "type";
  }

  call(runtime: Runtime, args: Value[], keywords?: Keywords): Value {
    return this.make.call(runtime, args, keywords);
  }

  override repr(): string {
    return `<class '${this.path}'>`;
  }

  override getAttribute(name: string): Value | undefined {
    return this.path === "dict" && name === "fromkeys" ? fromKeys : undefined;
  }

  override getItem(): undefined {
    if (this.path === "dict") throw unsupported("a look-up on the class 'dict' (is a variable of that name missing?)");
    return undefined;
  }
}

const fromKeys = builtin("fromkeys(iterable, value?, /)", dictFromKeys);

function makeRange(first: Value, second?: Value, third: Value = 1): Range {
  const [start, stop, step] = (second === undefined ? [0, first, 1] : [first, second, third]).map(toIndex);
  if (step === 0) throw valueError("the step of a range must not be zero");
  if (![start, stop, step, stop - start].every(Number.isSafeInteger)) throw unsupported("a range beyond 2**53");
  return new Range(start, stop, step);
}

function makeDict(source: Value | undefined, named: Keywords): Dict {
  if (source instanceof Undefined) source.fail();
  const result = new Dict(source instanceof Dict ? source : []);
  for (const entry of source === undefined || source instanceof Dict ? [] : iterate(source)) {
    const pair = toList(entry);
    if (pair.length !== 2) throw valueError(`an entry of a dict needs 2 items, not ${pair.length}`);
    result.set(pair[0], pair[1]);
  }
  for (const [name, value] of named) result.set(name, value);
  return result;
}

/** What every environment starts with. */
export const globals: Record<string, Callable> = {
  range: new Constructor("range", builtin("range(start, stop?, step?, /)", makeRange)),
  dict: new Constructor("dict", builtin("dict(source?, /, **kwargs)", makeDict)),
  lipsum,
  cycler: new Constructor(
    "jinja2.utils.Cycler",
    builtin("cycler(*items)", (items: Value[]) => new Cycler(items)),
  ),
  joiner: new Constructor(
    "jinja2.utils.Joiner",
    builtin("joiner(sep?)", (separator: Value = ", ") => new Joiner(separator)),
  ),
  namespace: new Constructor(
    "jinja2.utils.Namespace",
    builtin(
      "namespace(source?, /, **kwargs)",
      (source: Value, named: Keywords) => new Namespace(makeDict(source, named)),
    ),
  ),
};
