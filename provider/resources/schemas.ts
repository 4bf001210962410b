// Validates the arguments of `File` and `FileSet`.
import { z } from "zod";
import { durationSchema } from "../config/schema.js";
import { choice, fields, flag, map, name, text, variables } from "../site/schema.js";

const id = z.union([name, z.int().min(0).transform(String)], { error: "must be a name or a numeric id" });
/** `parseConnection` says what is wrong inside it. */
const connection = z.custom<unknown>((value) => value !== undefined, { error: "is required" });

const fileContent = {
  template: name.optional(),
  inline: text.optional(),
  content: text.optional(),
  source: name.optional(),
  vars: variables.optional(),
  owner: id.optional(),
  group: id.optional(),
  mode: z.string({ error: 'must be text, such as "0644"' }).optional(),
  symlink: name.optional(),
  validate: name.optional(),
  inPlace: flag.optional(),
  createOnly: flag.optional(),
  onDrift: choice("overwrite", "fail").optional(),
  onLink: choice("error", "follow", "replace").optional(),
  secret: flag.optional(),
};

export const fileSchema = fields({ ...fileContent, connection, path: name, force: flag.optional() });

export const fileSetSchema = fields({
  connection,
  files: z.record(z.string(), fields(fileContent), map),
  check: name.optional(),
  reload: name.optional(),
  health: name.optional(),
  healthTimeout: durationSchema.optional(),
  confirm: durationSchema.optional(),
  force: flag.optional(),
});

export type FileContent = z.infer<typeof fileSetSchema>["files"][string];
