// The validator of the YAML format. schema.json is generated from it: run scripts/schema.mjs after a change.
// Each `error` ends the sentence "KEY must be …".
import { z } from "zod";
import { isMode } from "../plan/index.js";
import { ownerPattern } from "./owner.js";

const secondsIn: Record<string, number> = { ms: 0.001, s: 1, m: 60, h: 3600, "": 1 };

const flag = z.boolean({ error: "true or false" });
const text = (error: string): z.ZodString =>
  z
    .string({ error })
    .min(1, { error })
    .regex(/^[^\0]*$/, { error });
const path = text("a path");
const command = text("a shell command");
const delimiter = text("text");
const optional = <Type extends z.ZodType>(type: Type, description: string): z.ZodOptional<z.ZodNullable<Type>> =>
  type.nullish().describe(description);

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

export const jinjaSchema = z.strictObject(
  {
    block_start_string: optional(delimiter, "Default: {%"),
    block_end_string: optional(delimiter, "Default: %}"),
    variable_start_string: optional(delimiter, "Default: {{"),
    variable_end_string: optional(delimiter, "Default: }}"),
    comment_start_string: optional(delimiter, "Default: {#"),
    comment_end_string: optional(delimiter, "Default: #}"),
    line_statement_prefix: optional(delimiter, "Starts a line that is a statement."),
    line_comment_prefix: optional(delimiter, "Starts a comment that ends with its line."),
    trim_blocks: optional(flag, "Drop the newline after a block tag. Default: true."),
    lstrip_blocks: optional(flag, "Drop the blanks before a block tag. Default: false."),
    keep_trailing_newline: optional(flag, "Keep the template's final newline. Default: false."),
    newline_sequence: optional(
      z.enum(["\n", "\r\n", "\r"], { error: String.raw`"\n", "\r\n" or "\r", in double quotes` }),
      "What ends each line of the output.",
    ),
    autoescape: optional(flag, "Escape printed values as HTML. Default: false."),
    undefined: optional(choice(["lenient", "strict", "chainable", "debug"]), "What an undefined value does."),
  },
  { error: "a map of Jinja's settings" },
);

const modeError = { error: "a mode that chmod takes, such as 0644, +x or g+rw,o-r" };
const ownerError = { error: "user, user:group, user: or :group" };
const link = optional(path, "Where to make a link to the file: relative to the output folder, absolute or ~/….");
const destination = path.describe("Relative to the output folder, absolute or ~/…. Also the source, if none is named.");
const source = optional(path, "The source: relative to the base folder, absolute or ~/….");

/** The keys that tmpl and mkdot do not have. */
const addedKeys = {
  service: optional(text("the name of a service"), "The service of deploy.services that the file belongs to."),
  validate: optional(
    command.regex(/%s/, { error: "a shell command with %s where the file's path goes" }),
    "A command that must accept the new file, whose path stands for %s.",
  ),
  in_place: optional(flag, "Write into the existing file, which keeps its inode."),
  create_only: optional(flag, "Write the file only if there is none."),
  on_drift: optional(choice(["overwrite", "fail"]), "What to do about a file that was edited on the host."),
  on_link: optional(choice(["error", "follow", "replace"]), "What to do when the destination is a link."),
  secret: optional(flag, "Keep the content out of diffs, logs and unencrypted state."),
  jinja: optional(jinjaSchema, "Jinja's settings for this entry alone."),
};

const settings = {
  chmod: optional(z.union([z.string().refine(isMode, modeError), z.int()], modeError), "The mode, as chmod takes it."),
  chown: optional(
    z.union([z.string().regex(ownerPattern, ownerError), z.int()], ownerError),
    "The owner and group, as chown takes them.",
  ),
  ...addedKeys,
};
const translate = optional(flag, "false copies the bytes without rendering them. Default: true.");

/** An entry of tmpl's `files`, of mkdot's `templates`, and of mkdot's `files`. */
export const entrySchemas = {
  tmpl: z.looseObject({ dst: destination, src: source, translate, symlink: link, ...settings }),
  template: z.looseObject({ file: destination, template: source, link, ...settings }),
  copy: z.looseObject({ dst: destination, src: source, link, ...settings }),
};

/** The whole file, for editors. Any other key is a template variable. */
const documentSchema = z
  .looseObject({
    include: optional(z.array(path), "YAML files to merge over this one, relative to it."),
    lib: optional(z.array(path), "JavaScript, TypeScript or Python files whose functions templates can call."),
    files: optional(z.array(entrySchemas.tmpl.extend({ link })), "The files to write."),
    templates: optional(z.array(entrySchemas.template), "mkdot's dialect: the files to render."),
    jinja: optional(jinjaSchema, "Jinja's settings for every template."),
    deploy: optional(deploySchema, "Services and the order of a rollout."),
  })
  .meta({ title: "pulumi-tmpl configuration" });

/** The content of schema.json. Draft 7 is the newest that every editor reads. */
export function toJsonSchema(): unknown {
  return z.toJSONSchema(documentSchema, { io: "input", target: "draft-7" });
}

function choice<const Values extends readonly string[]>(values: Values): z.ZodEnum<z.util.ToEnum<Values[number]>> {
  return z.enum(values, { error: `${values.slice(0, -1).join(", ")} or ${values.at(-1)}` });
}

function toSeconds(duration: string): number {
  const parts = [...duration.matchAll(/([\d.]+)([a-z]*)/g)];
  return parts.reduce((sum, [, count, unit]) => sum + Number(count) * secondsIn[unit], 0);
}
