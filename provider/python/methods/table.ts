import { unsupported } from "../errors.js";
import { Builtin } from "../values/callable.js";

/** The methods of one type. A Map, so that no name leads to a prototype. */
type MethodTable = ReadonlyMap<string, Builtin>;

export function methodTable(methods: Builtin[]): MethodTable {
  return new Map(methods.map((method) => [method.name, method]));
}

/** A member that Python's type has and we lack. Left out, it would be undefined and print as nothing. */
export class RefusedMember extends Builtin {
  constructor(type: string, name: string) {
    const refuse = (): never => {
      throw unsupported(`${type}.${name}`);
    };
    super(`${name}(self, *args, **kwargs)`, refuse, false);
  }
}

export function refusedMembers(type: string, names: string): Builtin[] {
  return names.split(" ").map((name) => new RefusedMember(type, name));
}
