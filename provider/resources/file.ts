import { setImmediate } from "node:timers/promises";
import * as pulumi from "@pulumi/pulumi";
import { holdsUnknown, plainJson, settleAll, UNKNOWN } from "../common/index.js";
import { parseArguments } from "../site/schema.js";
import type { Blueprint } from "../site/types.js";
import { parseConnection } from "../transport/index.js";
import type { ConnectionOptions } from "../transport/types.js";
import type { AbsentArgs, FileArgs, FileSetArgs, FolderArgs, LinkArgs } from "./args.js";
import { describeEntry, describeFile } from "./describe.js";
import { forStorage } from "./inputs.js";
import { refuseVainOptions } from "./options.js";
import { asRunError, declare, ManagedFiles } from "./register.js";
import { Resolver } from "./resolve.js";
import { fileSchema, fileSetSchema, kindSchemas } from "./schemas.js";
import type { Inputs } from "./state.js";

/** One file on one host. Deleting it gives the path back as it was found. */
export class File extends ManagedFiles {
  /** The file's path, once it is written. */
  declare readonly path: pulumi.Output<string>;
  /** The SHA-256 of its content, in hexadecimal. Secret if the file is. */
  readonly sha256: pulumi.Output<string>;

  constructor(name: string, args: FileArgs, opts?: pulumi.CustomResourceOptions) {
    super("File", name, ...prepare(name, args, opts, describeOne));
    this.sha256 = this.files.apply((files) => Object.values(files)[0].sha256 as string);
  }
}

/** A folder on one host. Deleting it gives an earlier one its owner and mode back, and removes ours if it is empty. */
export class Folder extends ManagedFiles {
  /** The folder's path, once it is there. */
  declare readonly path: pulumi.Output<string>;

  constructor(name: string, args: FolderArgs, opts?: pulumi.CustomResourceOptions) {
    super("Folder", name, ...prepare(name, args, opts, describeKind("Folder", "folder")));
  }
}

/** A symbolic link on one host. Deleting it brings back what was there. */
export class Link extends ManagedFiles {
  /** The link's path, once it is there. */
  declare readonly path: pulumi.Output<string>;

  constructor(name: string, args: LinkArgs, opts?: pulumi.CustomResourceOptions) {
    super("Link", name, ...prepare(name, args, opts, describeKind("Link", "link")));
  }
}

/** A path on one host at which nothing may be. Deleting it brings back what was there. */
export class Absent extends ManagedFiles {
  /** The path, once nothing is there. */
  declare readonly path: pulumi.Output<string>;

  constructor(name: string, args: AbsentArgs, opts?: pulumi.CustomResourceOptions) {
    super("Absent", name, ...prepare(name, args, opts, describeKind("Absent", "absent")));
  }
}

/** Paths on one host that all change or all stay, with the commands that check and reload their service. */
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

function describeKind(type: Blueprint["type"], kind: keyof typeof kindSchemas): Describe {
  return async (name, args) => {
    const { connection, path, force, ...settings } = parseArguments(`${type} "${name}"`, kindSchemas[kind], args);
    return {
      type,
      connection: connectionOf(connection),
      files: [describeEntry(path, { ...settings, kind })],
      services: {},
      force,
    };
  };
}

async function describeSet(name: string, args: unknown, resolver: Resolver): Promise<Blueprint> {
  const { connection: given, files, force, ...commands } = parseArguments(`FileSet "${name}"`, fileSetSchema, args);
  const connection = connectionOf(given);
  if (typeof files === "string") return { type: "FileSet", connection, files: [{ path: UNKNOWN }], services: {} };

  const original = (args as { files: Record<string, object> }).files;
  const described = await settleAll(
    Object.entries(files).map(async ([path, content]) =>
      content.kind
        ? describeEntry(path, content)
        : describeFile(path, content, { connection, resolver, secretKeys: resolver.secretKeys(original[path]) }),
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
