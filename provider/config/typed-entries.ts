// Reads the entries that name their type: `file`, `folder`, `link` and `absent`. What is literal in one is checked
// here, once. What is a template is checked by the same rules, when it has been evaluated for a host and an item.

import type { z } from "zod";
import { ExitCode, TmplError } from "../common/index.js";
import { Dict, isInt, isList, str, textOf, typeName, type Value } from "../python/index.js";
import { type Conditions, readConditions, readVariables, refuseKey } from "./common-keys.js";
import { describeKind } from "./documents.js";
import { type EntryType, hintFor, typeOf } from "./entry-types.js";
import { type Field, fieldsOf } from "./field.js";
import type { Problems } from "./problems.js";
import type { Reader } from "./reader.js";
import type { JinjaSettings } from "./types.js";
import { loadSchemas, toPlain, validate } from "./validate.js";
import { Encrypted, Unsafe } from "./vault/values.js";
import { holdsVaulted } from "./wrapped.js";

const CONTROLS = ["when", "loop", "as", "vars"];

/** Keys that mean nothing without another. */
const NEEDS = { as: "loop", keep: "purge", file_chmod: "src" };

export interface TypedEntry {
  type: EntryType;
  /** As written, for `this`. */
  map: Dict;
  place(): string;
  /** By key, without those that are empty. */
  fields: Map<string, Field>;
  /** The checked values of the literal fields, and the text of `content`, which is rendered as a file is. */
  fixed: Record<string, unknown>;
  templated: Field[];
  when: Conditions;
  loop?: Field;
  itemName: string;
  variables: Map<string, Field>;
  jinja: JinjaSettings;
  /** What a template gave for a field, checked and plain. `undefined` is for None. Throws a `TmplError`. */
  accept(field: Field, value: Value): unknown;
}

/** An entry with a mistake is still returned if it can be evaluated, so that its others are found in the same run. */
export async function readTypedEntry(
  map: Dict,
  place: () => string,
  reader: Reader & { isAnsible?: boolean },
): Promise<TypedEntry[]> {
  const { documents, problems } = reader;
  const type = typeOf(map) as EntryType;
  const { valueSchemas, jinjaSchema } = await loadSchemas();
  const shape: Record<string, z.ZodType> = valueSchemas[type];
  const known = [...Object.keys(shape), ...CONTROLS];
  const required = [type, "to", "when", "loop"];
  const fields = new Map<string, Field>();
  for (const field of fieldsOf(map, documents)) {
    if (!known.includes(field.name)) refuseKey(field, known, problems, hintFor(field.name, type, known));
    else if (field.value !== null || required.includes(field.name)) fields.set(field.name, field);
  }
  checkKeysTogether(type, fields, place, problems);

  const fixed: Record<string, unknown> = {};
  const templated: Field[] = [];
  for (const field of fields.values()) {
    const { name } = field;
    if (CONTROLS.includes(name) || name === "jinja") continue;
    // It is decrypted only for a host that gets the file.
    if (name === "content" && field.value instanceof Encrypted) fixed[name] = "";
    else if (holdsVaulted(field.value)) problems.fail(field.place, `"${name}" is shown, so it cannot be encrypted.`);
    else if (!field.isLiteral && name !== "content") templated.push(field);
    else fixed[name] = problems.attempt(() => check(shape[name], field, typedValueOf(field)));
  }
  const settings = fields.get("jinja");
  const jinja =
    settings?.value instanceof Dict && validate(jinjaSchema, toPlain(settings.value), settings.value, reader);
  if (settings && jinja === false) problems.fail(settings.place, `"jinja" must be a map of Jinja's settings.`);
  const when = readConditions(fields.get("when"), problems);
  const variables = readVariables(fields.get("vars"), problems);
  const itemName = readItemName(fields.get("as"), problems);
  const loop = fields.get("loop");
  if (itemName === undefined || (loop && !checkLoop(loop, problems))) return [];

  const accept = (field: Field, value: Value): unknown =>
    check(shape[field.name], field, reader.isAnsible && field.name.endsWith("chmod") ? modeOf(value) : value);
  const controls = { when, loop, itemName, variables };
  return [{ type, map, place, fields, fixed, templated, ...controls, jinja: (jinja || {}) as JinjaSettings, accept }];
}

function checkKeysTogether(type: EntryType, fields: Map<string, Field>, place: () => string, problems: Problems): void {
  if (type === "file" && fields.has("src") === fields.has("content")) {
    problems.fail(place(), `a "file" needs either "src" or "content"${fields.has("src") ? ", not both" : ""}.`);
  }
  if (type === "link" && !fields.has("to")) problems.fail(place(), `a "link" needs "to", its target.`);
  for (const [key, needed] of Object.entries(NEEDS)) {
    const field = fields.get(key);
    if (field && !fields.has(needed)) problems.fail(field.keyPlace, `"${key}" does nothing without "${needed}".`);
  }
}

function readItemName(field: Field | undefined, problems: Problems): string | undefined {
  if (!field) return "item";
  if (typeof field.value === "string" && /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(field.value)) return field.value;
  problems.fail(field.place, `"as" must be the name of a variable, such as site.`);
  return undefined;
}

function checkLoop({ value, place, isLiteral }: Field, problems: Problems): boolean {
  if (isList(value) || value instanceof Dict || !isLiteral) return true;
  const hint = typeof value === "string" ? ' To name a variable, write "{{ NAME }}".' : "";
  problems.fail(place, `"loop" must be a list or a map, not ${describeKind(value)}.${hint}`);
  return false;
}

/** Where text is wanted, a number means the characters typed: YAML reads `0644` as 420 and `1000:50` as 60050. */
function typedValueOf(field: Field): Value {
  const { value } = field;
  if (isList(value)) return field.children.map(typedValueOf);
  if (value instanceof Dict) return value;
  return value === null || ["string", "boolean"].includes(typeof value) ? value : (field.typed ?? value);
}

function check(schema: z.ZodType, { name, place }: Field, value: Value): unknown {
  const fail = (message: string): never => {
    throw new TmplError(ExitCode.config, `${place}: "${name}" ${message}.`);
  };
  if (name.endsWith("chmod") && isInt(value)) {
    fail('gives a number, which cannot tell 0644 from 420. Put the mode in quotes where it is set: "0644"');
  }
  const plain = name === "chown" && value instanceof Dict ? ownerOf(value, fail) : plainOf(value);
  const result = schema.safeParse(name === "keep" && typeof plain === "string" ? [plain] : plain);
  return result.success ? (result.data ?? undefined) : fail(`must be ${result.error.issues[0].message}`);
}

/** To Ansible a number is the mode's value, so 420 is 0644. */
function modeOf(value: Value): Value {
  return typeof value === "number" && isInt(value) ? value.toString(8).padStart(4, "0") : value;
}

/** From a map of `user` and `group`, either of which may be unset. */
function ownerOf(map: Dict, fail: (message: string) => never): string | null {
  const [user, group] = ["user", "group"].map((key) => plainOf(map.get(key) ?? null) ?? "");
  const isName = (name: unknown): boolean => typeof name === "string" && !name.includes(":");
  if (!map.keys().every((key) => key === "user" || key === "group") || !isName(user) || !isName(group))
    fail('must be text, or a map with the names of a "user" and a "group"');
  return (group === "" ? `${user}` : `${user}:${group}`) || null;
}

function plainOf(value: Value): unknown {
  if (value instanceof Unsafe) return value.text;
  if (Array.isArray(value)) return value.map(plainOf);
  if (value === null || typeof value === "boolean") return value;
  return isInt(value) || /^(?:float|date)$/.test(typeName(value)) ? str(value) : (textOf(value) ?? {});
}
