import { Module } from "node:module";

const SERIALISER = ["serializeClosure", "codePaths"].map((name) => `@pulumi/pulumi/runtime/closure/${name}.js`);

/**
 * Puts off loading the SDK's closure serialiser until one of its functions is called, which we never do. It brings in
 * TypeScript and much of npm, and is more than half of the SDK's start-up. Only for processes that are ours alone.
 */
export function deferSerialiser(): void {
  for (const path of SERIALISER.flatMap(locate)) {
    const standIn = new Module(path);
    const load = (): Record<string, (...args: unknown[]) => unknown> => {
      if (require.cache[path] === standIn) delete require.cache[path];
      return require(path);
    };
    const exports = new Proxy(
      {},
      {
        get:
          (_target, name: string) =>
          (...args: unknown[]) =>
            load()[name](...args),
      },
    );
    require.cache[path] ??= Object.assign(standIn, { exports, loaded: true });
  }
}

/** Another version of the SDK may be laid out otherwise, and then just starts more slowly. */
function locate(id: string): string[] {
  try {
    return [require.resolve(id)];
  } catch {
    return [];
  }
}
