import { type Builtin, builtin, unsupported } from "../../values/index.js";

/** The methods of one type. A Map, so that no name leads to a prototype. */
export type MethodTable = ReadonlyMap<string, Builtin>;

export function methodTable(methods: Builtin[]): MethodTable {
  return new Map(methods.map((method) => [method.name, method]));
}

/** Members that Python's type has and we lack. Left out, they would be undefined and print as nothing. */
export function refusedMembers(type: string, names: string): Builtin[] {
  return names.split(" ").map((name) =>
    builtin(`${name}(self, *args, **kwargs)`, () => {
      throw unsupported(`${type}.${name}`);
    }),
  );
}
