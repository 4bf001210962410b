// Validates a fleet's settings, with parts that the arguments of the other resources share. zod is slow to load.
import { z } from "zod";
import {
  didYouMean,
  ExitCode,
  holdsUnknown,
  isPlainObject,
  JOURNAL_FOLDER,
  TmplError,
  UNKNOWN,
} from "../common/index.js";
import { rolloutSchema } from "../config/schema.js";

export const text = z.string({ error: "must be text" });
export const name = text.min(1, { error: "must not be empty" });
export const flag = z.boolean({ error: "must be true or false" });
export const map = { error: "must be a map" };
export const variables = z.custom<Record<string, unknown>>(isPlainObject, map);

const hostList = z.array(name);
const hostMap = z.record(z.string(), fields({ connection: z.unknown().optional(), vars: variables.optional() }));

export const fleetSchema = fields({
  config: name,
  baseDir: name.optional(),
  output: name.optional(),
  hosts: z.union([hostList, hostMap], { error: "must be a list of names, or a map of connection and vars" }).optional(),
  inventory: name.optional(),
  limit: name.optional(),
  sshConfig: name.optional(),
  sudo: z.union([flag, name], { error: "must be true or a user's name" }).optional(),
  journal: text.regex(JOURNAL_FOLDER.pattern, { error: `must be ${JOURNAL_FOLDER.expected}` }).optional(),
  vars: variables.optional(),
  resourcePer: choice("file", "host").optional(),
  rollout: rolloutSchema.optional(),
  force: flag.optional(),
  vaultPassword: name.optional(),
});

/**
 * Validates resolved arguments, and reports every mistake without its value, which may be secret.
 * What a preview does not know yet passes as it is.
 */
export function parseArguments<Schema extends z.ZodType>(
  label: string,
  schema: Schema,
  args: unknown,
): z.infer<Schema> {
  const result = schema.safeParse(args, { reportInput: true });
  if (result.success) return result.data;
  const isUnknown = ({ code, input }: z.core.$ZodIssue): boolean =>
    code === "invalid_union" ? holdsUnknown(input) : input === UNKNOWN;
  const problems = result.error.issues
    .filter((issue) => !isUnknown(issue))
    .map(({ path, message, input }) => {
      const problem =
        input === undefined ? "is required" : /^(must|is|has) /.test(message) ? message : `must be ${message}`;
      return `${label}: ${path.length === 0 ? "it" : path.join(".")} ${problem}`;
    });
  if (problems.length > 0) throw new TmplError(ExitCode.config, problems.join("\n"));
  return args as z.infer<Schema>;
}

export function fields<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const unknownKey = (key: string): string => `has no argument "${key}".${didYouMean(key, Object.keys(shape))}`;
  return z.strictObject(shape, {
    error: (issue) => (issue.code === "unrecognized_keys" ? issue.keys.map(unknownKey).join(" It ") : map.error),
  });
}

export function choice<const Value extends string>(...values: Value[]): z.ZodEnum<{ [Key in Value]: Key }> {
  return z.enum(values, { error: `must be ${values.map((value) => `"${value}"`).join(" or ")}` });
}
