// The validator of the YAML format. schema.json is generated from it: run scripts/schema.mjs after a change.
// Each `error` ends the sentence "KEY must be …".
import { z } from "zod";
import { command, jinjaSchema, link, optional, path, settings, translate } from "./schema-parts.js";
import { inclusionSchemas, typedEntrySchemas } from "./typed-schema.js";

export { jinjaSchema } from "./schema-parts.js";
export { valueSchemas } from "./typed-schema.js";

const secondsIn: Record<string, number> = { ms: 0.001, s: 1, m: 60, h: 3600, "": 1 };

const durationError = { error: "a time above zero, such as 30 (seconds), 45s or 2m" };

/** Seconds as a number, or text such as `500ms`, `30s` and `1m30s`. Gives seconds. */
export const durationSchema = z
  .union(
    [z.number(), z.string().regex(/^(?:\d+(?:\.\d+)?|(?:\d+(?:\.\d+)?(?:ms|s|m|h))+)$/, durationError)],
    durationError,
  )
  .transform((value) => (typeof value === "number" ? value : toSeconds(value)))
  .refine((seconds) => seconds > 0, durationError);

function hostCount(least: number): z.ZodUnion<[z.ZodInt, z.ZodString]> {
  const error = `a number of hosts from ${least}, or a share from 1% to 100%`;
  return z.union(
    [z.int({ error }).min(least, { error }), z.string().regex(/^(?:100|[1-9]\d?(?:\.\d+)?)%$/, { error })],
    {
      error,
    },
  );
}

/** Gives a `Rollout`. */
export const rolloutSchema = z.strictObject(
  {
    canary: hostCount(0).optional().describe("How many hosts go first, alone."),
    batch: hostCount(1).optional().describe("How many hosts go in each later wave. Default: all the rest."),
  },
  { error: "a map with canary or batch" },
);

const serviceSchema = z.strictObject(
  {
    check: optional(command, "Must accept the new files before the reload."),
    reload: optional(command, "Runs once after any of the service's files changed."),
    health: optional(command, "Must succeed after the reload; retried until health_timeout."),
    health_timeout: optional(durationSchema, "How long health is retried."),
    confirm: optional(durationSchema, "The host restores the files unless a fresh login succeeds within this time."),
  },
  { error: "a map with check, reload or health" },
);

export const deploySchema = z.looseObject({
  services: optional(
    z.record(z.string(), serviceSchema.nullable(), { error: "a map from names to services" }),
    "Groups of files that succeed or fail together.",
  ),
  rollout: optional(rolloutSchema, "The order in which hosts are changed."),
});

const destination = path.describe("Relative to the output folder, absolute or ~/…. Also the source, if none is named.");
const source = optional(path, "The source: relative to the base folder, absolute or ~/….");

/** An entry of tmpl's `files`, of mkdot's `templates`, and of mkdot's `files`. */
export const entrySchemas = {
  tmpl: z.looseObject({ dst: destination, src: source, translate, symlink: link, ...settings }),
  template: z.looseObject({ file: destination, template: source, link, ...settings }),
  copy: z.looseObject({ dst: destination, src: source, link, ...settings }),
};

/** The whole file, for editors. Any other key is a template variable. */
const documentSchema = z
  .looseObject({
    dialect: z.unknown().optional().describe("ansible: templates and variables follow Ansible's rules."),
    include: optional(
      z.array(z.union([path, ...inclusionSchemas])),
      "YAML files to merge over this one, files of variables, and roles, relative to it.",
    ),
    lib: optional(z.array(path), "JavaScript, TypeScript or Python files whose functions templates can call."),
    files: optional(
      z.array(z.union([entrySchemas.tmpl.extend({ link }), ...typedEntrySchemas])),
      "The files, folders and links to make, and the paths to remove.",
    ),
    templates: optional(z.array(entrySchemas.template), "mkdot's dialect: the files to render."),
    jinja: optional(jinjaSchema, "Jinja's settings for every template."),
    deploy: optional(deploySchema, "Services and the order of a rollout."),
  })
  .meta({ title: "pulumi-tmpl configuration" });

/** The content of schema.json. Draft 7 is the newest that every editor reads. */
export function toJsonSchema(): unknown {
  return z.toJSONSchema(documentSchema, { io: "input", target: "draft-7" });
}

function toSeconds(duration: string): number {
  const parts = [...duration.matchAll(/([\d.]+)([a-z]*)/g)];
  return parts.reduce((sum, [, count, unit]) => sum + Number(count) * secondsIn[unit], 0);
}
