// The validator of typed entries' values, and what editors are told of those entries and of the maps in `include`.
import { z } from "zod";
import { flag, link, optional, path, settings, text, translate } from "./schema-parts.js";

const { chmod, chown, service } = settings;
const target = (what: string): z.ZodString => path.describe(`${what}: relative to the output folder, absolute or ~/….`);
const wildcard = text("a wildcard, or a list of them").regex(/^(?!~?\/|\.\.(?:\/|$))/, {
  error: "relative to the folder",
});

/** What each key must hold, once its templates have been evaluated. */
export const valueSchemas = {
  file: {
    file: target("A file"),
    src: optional(path, "Its template, or with translate: false the file to copy. No wildcard."),
    content: optional(z.string({ error: "text. For a list or a map, use to_json or to_yaml" }), "Its template's text."),
    encoding: optional(text("the name of an encoding"), "Of the output, by Python's name. Default: utf-8."),
    translate,
    symlink: link,
    ...settings,
  },
  folder: {
    folder: target("A folder"),
    chmod,
    chown,
    src: optional(path, "A tree to put in it. Files that end in .j2 are rendered, and the others copied."),
    translate: optional(flag, "false copies the .j2 files of src too, under their own names."),
    file_chmod: chmod.describe("The mode of the files of src."),
    purge: optional(flag, "Remove whatever lies in it that no stack declares."),
    keep: optional(z.array(wildcard, { error: "a wildcard, or a list of them" }), "Wildcards for what purge leaves."),
    service,
  },
  link: {
    link: target("A symbolic link"),
    to: path.describe("Its target, as it is written into the link."),
    chown,
    replace: optional(flag, "Let it displace a file."),
    service,
  },
  absent: {
    absent: target("Where nothing may be"),
    recursive: optional(flag, "Remove a folder even if it is not empty."),
    service,
  },
};

const template = z.string().regex(/\{[{%]/);
const name = z.union([z.string(), z.int()]).nullish();
const ownerMap = z.strictObject({ user: name, group: name });
const condition = z.union([z.string(), z.boolean()]);
const when = z
  .union([condition, z.array(condition)])
  .optional()
  .describe("An expression, or a list of them that must all hold.");
const variables = z.record(z.string(), z.unknown());

const controls = {
  when,
  loop: z
    .union([z.array(z.unknown()), variables, template])
    .optional()
    .describe("A list, or a map, whose items then have key and value."),
  as: optional(z.string().regex(/^[^\s\d!-/:-@[-^`{-~][^\s!-/:-@[-^`{-~]*$/), "Another name for item."),
  vars: optional(variables, "Variables of this entry alone."),
};

export const typedEntrySchemas = Object.values(valueSchemas).map((shape) =>
  z.strictObject({
    ...Object.fromEntries(Object.entries(shape).map(([key, schema]) => [key, asWritten(key, schema)])),
    ...controls,
  }),
);

export const inclusionSchemas = [
  z.strictObject({ path: path.describe("YAML files to merge over this one."), when }),
  z.strictObject({ defaults: path.describe("Variables that are weaker than all others."), when }),
  z.strictObject({ vars: path.describe("Variables that beat the inventory's."), when }),
  z.strictObject({
    vars: variables.describe("Variables that beat the inventory's."),
    once: flag.optional().describe("In Ansible's dialect: evaluate them here, as set_fact does."),
    when,
  }),
  z.strictObject({ role: path.describe("A role's folder."), vars: optional(variables, "Its arguments."), when }),
];

/** In the YAML, a template may stand for any value, and one wildcard for a list. */
function asWritten(key: string, schema: z.ZodType): z.ZodType {
  if (key === "jinja" || schema instanceof z.ZodString) return schema;
  const others =
    key === "keep" ? z.string() : key === "content" ? z.number() : key === "chown" ? template.or(ownerMap) : template;
  return z
    .union([schema, others])
    .optional()
    .describe(schema.description ?? "");
}
