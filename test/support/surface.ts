import manifest from "../../package.json";
import { buildProgram } from "../../provider/cli/main.js";
import { ExitCode } from "../../provider/common/errors.js";
import * as library from "../../provider/index.js";
import * as jinja from "../../provider/jinja/public.js";
import { provider } from "../../provider/resources/provider.js";
import { fileSchema, fileSetSchema, kindSchemas } from "../../provider/resources/schemas.js";
import { fleetSchema } from "../../provider/site/schema.js";
import schema from "../../schema.json";

/** Every name that a user's program, script or repository can depend on, a line each. */
export function publicSurface() {
  const environment = new jinja.Environment();
  const named = {
    entry: Object.keys(manifest.exports),
    bin: Object.keys(manifest.bin),
    export: Object.keys(library),
    provider: Object.keys(provider),
    File: Object.keys(fileSchema.shape),
    FileSet: Object.keys(fileSetSchema.shape),
    Folder: Object.keys(kindSchemas.folder.shape),
    Link: Object.keys(kindSchemas.link.shape),
    Absent: Object.keys(kindSchemas.absent.shape),
    Fleet: Object.keys(fleetSchema.shape),
    jinja: Object.keys(jinja),
    filter: Object.keys(environment.filters),
    test: Object.keys(environment.tests),
    global: Object.keys(environment.globals),
    key: yamlKeys(),
    exit: Object.entries(ExitCode).map((entry) => entry.join(" ")),
    command: buildProgram().commands.flatMap((command) => [
      command.name(),
      ...command.options.flatMap(({ short, long }) =>
        [short, long].filter(Boolean).map((flag) => `${command.name()} ${flag}`),
      ),
    ]),
  };
  return Object.entries(named).flatMap(([kind, names]) => names.map((name) => `${kind} ${name}`).sort());
}

/** The keys of the YAML format, as dotted paths. */
export function yamlKeys(node = schema, prefix = "") {
  if (typeof node !== "object" || node === null) return [];
  const own = Object.entries(node.properties ?? {}).flatMap(([key, child]) => [
    prefix + key,
    ...yamlKeys(child, `${prefix}${key}.`),
  ]);
  const nested = [node.items, node.additionalProperties, ...(node.anyOf ?? [])].flatMap((child) =>
    yamlKeys(child ?? null, prefix),
  );
  return [...new Set([...own, ...nested])];
}
