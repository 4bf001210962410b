import { setImmediate } from "node:timers/promises";
import * as pulumi from "@pulumi/pulumi";
import { holdsUnknown, plainJson, settleAll, UNKNOWN } from "../common/index.js";
import { parseArguments } from "../site/schema.js";
import type { Blueprint } from "../site/types.js";
import { parseConnection } from "../transport/index.js";
import type { ConnectionOptions } from "../transport/types.js";
import type { FileArgs, FileSetArgs } from "./args.js";
import { describeFile } from "./describe.js";
import { forStorage } from "./inputs.js";
import { refuseVainOptions } from "./options.js";
import { asRunError, declare, ManagedFiles } from "./register.js";
import { Resolver } from "./resolve.js";
import { fileSchema, fileSetSchema } from "./schemas.js";
import type { Inputs } from "./state.js";

/** One file on one host. Deleting it gives the path back as it was found. */
export class File extends ManagedFiles {
  /** The file's path, once it is written. */
  declare readonly path: pulumi.Output<string>;
  /** The SHA-256 of its content, in hexadecimal. Secret if the file is. */
  readonly sha256: pulumi.Output<string>;

  constructor(name: string, args: FileArgs, opts?: pulumi.CustomResourceOptions) {
    super("File", name, ...prepare(name, args, opts, describeOne));
    this.sha256 = this.files.apply((files) => Object.values(files)[0].sha256);
  }
}

/** Files on one host that all change or all stay, with the commands that check and reload their service. */
export class FileSet extends ManagedFiles {
  constructor(name: string, args: FileSetArgs, opts?: pulumi.CustomResourceOptions) {
    super("FileSet", name, ...prepare(name, args, opts, describeSet));
  }
}

type Describe = (name: string, args: unknown, resolver: Resolver) => Promise<Blueprint>;

function prepare(
  name: string,
  args: unknown,
  opts: pulumi.CustomResourceOptions | undefined,
  describe: Describe,
): [Promise<Inputs>, pulumi.CustomResourceOptions] {
  const resolver = new Resolver();
  const resolved = resolver.resolve(args);
  const inputs = resolved
    .then(async (plain) => {
      const blueprint = forStorage(await describe(name, plain, resolver), process.cwd(), opts?.retainOnDelete);
      refuseVainOptions(`${blueprint.type} "${name}"`, opts, true);
      const finish = declare(name, blueprint, resolver.secrets);
      await setImmediate();
      return finish();
    })
    .catch(asRunError);
  const dependsOn = resolved.then(() => [...resolver.dependencies]);
  return [inputs, pulumi.mergeOptions(opts, { dependsOn })];
}

async function describeOne(name: string, args: unknown, resolver: Resolver): Promise<Blueprint> {
  const { connection: given, path, force, ...content } = parseArguments(`File "${name}"`, fileSchema, args);
  const connection = connectionOf(given);
  const file = await describeFile(path, content, { connection, resolver, secretKeys: resolver.secretKeys(args) });
  return { type: "File", connection, files: [file], services: {}, force };
}

async function describeSet(name: string, args: unknown, resolver: Resolver): Promise<Blueprint> {
  const { connection: given, files, force, ...commands } = parseArguments(`FileSet "${name}"`, fileSetSchema, args);
  const connection = connectionOf(given);
  if (typeof files === "string") return { type: "FileSet", connection, files: [{ path: UNKNOWN }], services: {} };

  const original = (args as { files: Record<string, object> }).files;
  const described = await settleAll(
    Object.entries(files).map(([path, content]) =>
      describeFile(path, content, { connection, resolver, secretKeys: resolver.secretKeys(original[path]) }),
    ),
  );
  const service = plainJson(commands);
  if (Object.keys(service).length === 0) return { type: "FileSet", connection, files: described, services: {}, force };
  const members = described.map((file) => ({ ...file, service: name }));
  return { type: "FileSet", connection, files: members, services: { [name]: service }, force };
}

/** A connection that a preview does not know yet is never dialled, so it passes unchecked. */
export function connectionOf(given: unknown): ConnectionOptions {
  if (given === UNKNOWN) return { host: UNKNOWN };
  return holdsUnknown(given) ? (given as ConnectionOptions) : parseConnection(given);
}
