// Registers one resource with the engine, and notices a path that is declared twice.
import * as pulumi from "@pulumi/pulumi";
import { ExitCode, holdsUnknown, parentsOf, remember, TmplError } from "../common/index.js";
import { sweeps, wishesOf } from "../plan/index.js";
import type { Blueprint } from "../site/types.js";
import { actingUser } from "./connections.js";
import { countResource } from "./crowding.js";
import { inputsOf } from "./inputs.js";
import { INPUT_KEYS } from "./options.js";
import { Resolver } from "./resolve.js";
import { type Inputs, PROVIDER_STUB, pathsOf, ResourceType, type StoredFile } from "./state.js";

/** A resource of the dynamic provider. It is `pulumi.dynamic.Resource` with our fixed stub as its provider. */
export class ManagedFiles extends pulumi.CustomResource {
  /** What is recorded for each path: its settings and, for a file, its SHA-256. Secret if any file is. */
  declare readonly files: pulumi.Output<Record<string, StoredFile>>;

  constructor(
    type: Blueprint["type"],
    name: string,
    inputs: Inputs | Promise<Inputs>,
    opts?: pulumi.CustomResourceOptions,
  ) {
    const props = inputs instanceof Promise ? spread(inputs) : inputs;
    super(ResourceType[type], name, { ...props, __provider: PROVIDER_STUB, __outcome: undefined }, opts);
    // SDK 3.259 rejects a failed resource's outputs, and prints the stack of that error after the provider's message.
    void new Resolver().resolve(this.urn).catch((error) => Object.assign(error, { stack: error.message }));
  }
}

/**
 * Waits for the engine to deal with a resource. A failure ends the program, except with `--continue-on-error`.
 * There, an output which no provider sets is unknown, not undefined; with SDK 3.259, it is rejected.
 */
export async function hasFailed(resource: ManagedFiles): Promise<boolean> {
  return new Resolver().resolve(Reflect.get(resource, "__outcome")).then(holdsUnknown, () => true);
}

/** For each machine, the resource that declares each path. */
type Declared = Map<string, Map<string, Declarer>>;

interface Declarer {
  name: string;
  path: string;
  /** Of a folder or an absence, whose settings concern the paths below it. */
  wish?: string;
}

/** By root resource, since one process can run many programs. */
const programs = new WeakMap<object, Declared>();

/**
 * Notes a blueprint's paths, refusing one that the program has declared already. Call the result once the others
 * have been noted too: a set's inputs list their paths, so that one which moves out of it is left in place.
 */
export function declare(name: string, blueprint: Blueprint, secrets?: ReadonlySet<string>): () => Inputs {
  const inputs = inputsOf(blueprint, `${pulumi.getProject()}/${pulumi.getStack()}`, secrets);
  countResource(programKey());
  if (holdsUnknown(blueprint.connection)) return () => inputs;

  const owners = ownersOn(blueprint);
  const keyOf = (path: string): string => `${path.startsWith("~") ? actingUser(blueprint.connection) : ""}\0${path}`;
  const wishes = new Map(blueprint.files.filter(({ kind }) => kind).flatMap((entry) => wishesOf(entry, undefined)));
  for (const path of pathsOf(inputs).filter((each) => !holdsUnknown(each))) {
    const other = owners.get(keyOf(path));
    if (other !== undefined) {
      throw new TmplError(ExitCode.mapping, `${path} is declared twice, by "${other.name}" and "${name}". Remove one.`);
    }
    owners.set(keyOf(path), { name, path, wish: wishes.get(path) });
  }
  return () => {
    const own = new Set(pathsOf(inputs));
    const others = (): Declarer[] => [...owners.values()].filter(({ path }) => !own.has(path));
    const keep = blueprint.type === "FileSet" ? others().map(({ path }) => path) : undefined;
    // A fleet's briefing says all of this.
    if (blueprint.host !== undefined) return { ...inputs, keep };
    const above = [...own].flatMap(parentsOf).flatMap((parent) => owners.get(keyOf(parent)) ?? []);
    const near = blueprint.files.some(sweeps) ? others() : [...new Set(above)];
    return {
      ...inputs,
      keep,
      neighbours: near.length === 0 ? undefined : near.map(({ path, wish = "" }) => [path, wish]),
    };
  };
}

/** Pulumi prints a `RunError` without a stack trace. */
export function asRunError(error: unknown): never {
  if (!(error instanceof TmplError)) throw error;
  // The SDK inspects the stack anyway, and on Node 20.20 its source-mapped frames send util.inspect into a long loop.
  throw Object.assign(new pulumi.RunError(error.message), { stack: undefined });
}

/** The stack's configuration value of that name, for `secret()` in a template. */
export function lookUpSecret(name: string): string | undefined {
  return pulumi.runtime.getConfig(name.includes(":") ? name : `${pulumi.getProject()}:${name}`);
}

/** Shows a template's warnings and prints in the engine's output. */
export function logToEngine(level: "info" | "warning", message: string): void {
  void (level === "info" ? pulumi.log.info(message) : pulumi.log.warn(message));
}

function programKey(): object {
  return pulumi.runtime.getStackResource() ?? programs;
}

function ownersOn({ connection: { host, port = 22, proxy, sshConfig } }: Blueprint): Map<string, Declarer> {
  const declared = remember(programs, programKey(), (): Declared => new Map());
  return remember(declared, JSON.stringify([host, port, proxy?.host, sshConfig]), () => new Map());
}

function spread(inputs: Promise<Inputs>): pulumi.Inputs {
  return Object.fromEntries(
    [...INPUT_KEYS, "keep" as const, "neighbours" as const].map((key) => [key, inputs.then((all) => all[key])]),
  );
}
