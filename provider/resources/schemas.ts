// Validates the arguments of the resources for one host.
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

const { owner, group, mode } = fileContent;
const folder = {
  owner,
  group,
  mode,
  purge: flag.optional(),
  keep: z.array(name, { error: "must be a list" }).optional(),
};
const link = { to: name, owner, group, replace: flag.optional() };
const absent = { recursive: flag.optional() };
const alone = { connection, path: name, force: flag.optional() };

export const fileSchema = fields({ ...fileContent, ...alone });

/** Of `Folder`, `Link` and `Absent`. */
export const kindSchemas = {
  folder: fields({ ...folder, ...alone }),
  link: fields({ ...link, ...alone }),
  absent: fields({ ...absent, ...alone }),
};

const member = z.discriminatedUnion(
  "kind",
  [
    fields({ ...fileContent, kind: z.undefined().optional() }),
    fields({ ...folder, kind: z.literal("folder") }),
    fields({ ...link, kind: z.literal("link") }),
    fields({ ...absent, kind: z.literal("absent") }),
  ],
  {
    error: (issue) =>
      issue.code === "invalid_union"
        ? 'must be "folder", "link" or "absent", or be left out for a file'
        : "must be a map",
  },
);

export const fileSetSchema = fields({
  connection,
  files: z.record(z.string(), member, map),
  check: name.optional(),
  reload: name.optional(),
  health: name.optional(),
  healthTimeout: durationSchema.optional(),
  confirm: durationSchema.optional(),
  force: flag.optional(),
});

export type FileContent = Omit<z.infer<typeof fileSchema>, keyof typeof alone>;
