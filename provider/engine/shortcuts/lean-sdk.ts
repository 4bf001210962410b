// Spares our own processes the parts of the SDK that they would pay for and never use.
import { Module } from "node:module";
import type { Stack } from "@pulumi/pulumi/automation/index.js";
import { shortcutsAllowed } from "./switch.js";

const SERIALISER = ["serializeClosure", "codePaths"].map((name) => `@pulumi/pulumi/runtime/closure/${name}.js`);

/**
 * Loads the SDK, but puts off its closure serialiser until one of its functions is called, which we never do. That
 * brings in TypeScript and much of npm, and is more than half of the SDK's start-up.
 */
export function withoutSerialiser<Loaded>(load: () => Loaded): Loaded {
  const paths = shortcutsAllowed() ? SERIALISER.flatMap(locate).filter((path) => !require.cache[path]) : [];
  for (const path of paths) {
    const get =
      (_target: object, name: string) =>
      (...args: unknown[]): unknown =>
        require(path)[name](...args);
    require.cache[path] = Object.assign(new Module(path), { exports: new Proxy({}, { get }), loaded: true });
  }
  try {
    return load();
  } finally {
    for (const path of paths) delete require.cache[path];
  }
}

/** After an operation, the SDK starts the engine three more times, for outputs and a history that we do not read. */
export function withoutSummaries(stack: Stack): Stack {
  return shortcutsAllowed() ? Object.assign(stack, { outputs: async () => ({}), info: async () => undefined }) : stack;
}

/** Another version of the SDK may be laid out otherwise, and then just starts more slowly. */
function locate(id: string): string[] {
  try {
    return [require.resolve(id)];
  } catch {
    return [];
  }
}
