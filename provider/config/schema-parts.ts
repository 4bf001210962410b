// The pieces that the validators of the YAML format share. Each `error` ends the sentence "KEY must be …".
import { z } from "zod";
import { isMode } from "../plan/index.js";
import { ownerPattern } from "./owner.js";

export const flag = z.boolean({ error: "true or false" });
export const text = (error: string): z.ZodString =>
  z
    .string({ error })
    .min(1, { error })
    .regex(/^[^\0]*$/, { error });
export const path = text("a path");
export const command = text("a shell command");
const delimiter = text("text");
export const optional = <Type extends z.ZodType>(type: Type, description: string): z.ZodOptional<z.ZodNullable<Type>> =>
  type.nullish().describe(description);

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
export const link = optional(path, "Where to make a link to the file: relative to the output folder, absolute or ~/….");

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

export const settings = {
  chmod: optional(z.union([z.string().refine(isMode, modeError), z.int()], modeError), "The mode, as chmod takes it."),
  chown: optional(
    z.union([z.string().regex(ownerPattern, ownerError), z.int()], ownerError),
    "The owner and group, as chown takes them.",
  ),
  ...addedKeys,
};
export const translate = optional(flag, "false copies the bytes without rendering them. Default: true.");

function choice<const Values extends readonly string[]>(values: Values): z.ZodEnum<z.util.ToEnum<Values[number]>> {
  return z.enum(values, { error: `${values.slice(0, -1).join(", ")} or ${values.at(-1)}` });
}
