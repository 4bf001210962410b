import {
  type BinaryOperator,
  Callable,
  contextual,
  Dict,
  type Keywords,
  type Runtime,
  type Value,
} from "../../python/index.js";
import { askUnlessLacking, LACKS_ITEM, type PythonCall } from "./python-object.js";

/**
 * A dict of a subclass, such as a `Counter`. Its items are here, so every filter takes it and a list in it can be
 * appended to. Python answers for what the subclass adds, and is sent the items each time.
 */
export class PythonDict extends Dict {
  constructor(
    private readonly ask: PythonCall,
    readonly handle: number,
    private readonly type: string,
    private readonly additions: string[],
  ) {
    super();
  }

  override get typeName(): string {
    return this.type;
  }

  override get isExtended(): boolean {
    return true;
  }

  override repr(): string {
    return this.ask("repr", [this]) as string;
  }

  override toString(): string {
    return this.ask("str", [this]) as string;
  }

  override contains(key: Value): boolean {
    return this.additions.includes("__contains__") ? this.ask("contains", [this, key]) === true : super.contains(key);
  }

  override getAttribute(name: string): Value | undefined {
    if (name.startsWith("__") || !this.additions.includes(name)) return undefined;
    const value = askUnlessLacking(this.ask, "getattr", [this, name], ["AttributeError"]);
    if (!(value instanceof Callable)) return value;
    return contextual("method(*args, **kwargs)", (runtime: Runtime, args: Value[], keywords: Keywords) =>
      this.ask("method", [this, name, ...args], keywords, runtime),
    );
  }

  override getItem(key: Value): Value | undefined {
    const own = super.getItem(key);
    const asks =
      this.additions.includes("__getitem__") || (own === undefined && this.additions.includes("__missing__"));
    return asks ? askUnlessLacking(this.ask, "getitem", [this, key], LACKS_ITEM) : own;
  }

  override operate(operator: BinaryOperator, other: Value, reflected: boolean): Value {
    return this.ask(operator, reflected ? [other, this] : [this, other]);
  }
}
