import * as pulumi from "@pulumi/pulumi";
import { isPlainObject, UNKNOWN } from "../common/index.js";

/** The members through which outputs of different SDK versions work together. The SDK's types leave them out. */
interface OutputInternals {
  isKnown: Promise<boolean>;
  isSecret: Promise<boolean>;
  promise(withUnknowns?: boolean): Promise<unknown>;
  allResources(): Promise<Set<pulumi.Resource>>;
}

/**
 * Awaits the outputs and promises in some arguments, at any depth. `pulumi.output` would do that too, but one secret
 * or unknown would then colour the whole, and we need to know which file it reaches.
 */
export class Resolver {
  readonly dependencies = new Set<pulumi.Resource>();
  /** Every string that came out of a secret. */
  readonly secrets = new Set<string>();
  readonly #secretKeys = new WeakMap<object, Set<string>>();

  /** The plain value, with `UNKNOWN` for what a preview cannot know. */
  async resolve(input: unknown): Promise<unknown> {
    return (await this.#visit(input, false)).value;
  }

  /** The keys of a resolved object under which there is a secret. */
  secretKeys(value: unknown): ReadonlySet<string> {
    return this.#secretKeys.get(value as object) ?? new Set();
  }

  async #visit(input: unknown, secret: boolean): Promise<{ value: unknown; secret: boolean }> {
    if (input instanceof Promise) return this.#visit(await input, secret);
    if (pulumi.Output.isInstance(input)) {
      const output = input as unknown as OutputInternals;
      const [known, isSecret, value, resources] = await Promise.all([
        output.isKnown,
        output.isSecret,
        output.promise(),
        output.allResources(),
      ]);
      for (const resource of resources) this.dependencies.add(resource);
      return known ? this.#visit(value, secret || isSecret) : { value: UNKNOWN, secret: secret || isSecret };
    }
    if (Array.isArray(input) || isPlainObject(input)) {
      const entries = await Promise.all(
        Object.entries(input).map(async ([key, item]) => ({ key, ...(await this.#visit(item, secret)) })),
      );
      const value = Array.isArray(input)
        ? entries.map((entry) => entry.value)
        : Object.fromEntries(entries.map((entry) => [entry.key, entry.value]));
      const keys = new Set(entries.filter((entry) => entry.secret).map(({ key }) => key));
      this.#secretKeys.set(value, keys);
      return { value, secret: secret || keys.size > 0 };
    }
    if (secret && typeof input === "string" && input !== "") this.secrets.add(input);
    return { value: input, secret };
  }
}
