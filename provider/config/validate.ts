import type { z } from "zod";
import { didYouMean } from "../common/index.js";
import { Dict, numeric, str, type Value } from "../python/index.js";
import { describeKind } from "./documents.js";
import type { Reader } from "./reader.js";
import { Wrapped } from "./wrapped.js";

/** The value as plain data for the validator. An empty key counts as absent, except a service's name. */
export function toPlain(value: Value, keepEmpty = false): unknown {
  if (Array.isArray(value)) return [];
  if (!(value instanceof Dict)) return typeof value === "object" && value !== null ? (numeric(value) ?? []) : value;
  const entries = value.entries().filter(([, item]) => keepEmpty || item !== null);
  return Object.fromEntries(entries.map(([key, item]) => [str(key), toPlain(item, key === "services")]));
}

/** The validator's schemas. Loading zod takes longer than rendering a small repository, so it waits for a need. */
export async function loadSchemas(): Promise<typeof import("./schema.js")> {
  return await import("./schema.js");
}

/** Checks `data`, the plain form of `map`, and records each mistake at its place in the YAML. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  data: unknown,
  map: Dict,
  { documents, problems }: Reader,
): z.output<Schema> | undefined {
  const result = schema.safeParse(data);
  for (const issue of result.error?.issues ?? []) {
    const path = issue.path.map(String);
    if (issue.code === "unrecognized_keys") {
      const known = keysAt(schema, path);
      for (const key of issue.keys) {
        const hint = didYouMean(key, known) || ` The keys here are ${known.join(", ")}.`;
        problems.fail(documents.placeOf(...locate(map, [...path, key])), `unknown key "${key}".${hint}`);
      }
    } else {
      const [owner, key] = locate(map, path);
      const value = owner.get(key);
      const demand = value instanceof Wrapped ? `cannot be ${describeKind(value)}` : `must be ${issue.message}`;
      problems.fail(documents.placeOf(owner, key, "value"), `"${path.at(-1)}" ${demand}.`);
    }
  }
  return result.data;
}

/** The innermost map on a path, and its own form of the last key, which may be a number. */
function locate(map: Dict, [first, ...rest]: string[]): [Dict, Value] {
  const key = map.keys().find((candidate) => str(candidate) === first) ?? first;
  const inner = map.get(key);
  return rest.length > 0 && inner instanceof Dict ? locate(inner, rest) : [map, key];
}

function keysAt(schema: z.ZodType, path: string[]): string[] {
  const { innerType, valueType, shape = {} } = schema.def as Partial<SchemaParts>;
  if (innerType) return keysAt(innerType, path);
  return path.length === 0 ? Object.keys(shape) : keysAt(valueType ?? shape[path[0]], path.slice(1));
}

interface SchemaParts {
  innerType: z.ZodType;
  valueType: z.ZodType;
  shape: Record<string, z.ZodType>;
}
