import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { float } from "../../provider/python/index.js";
import { resolvePlain } from "../../provider/python/yaml/index.js";

/** A template and what the reference made of it. record.py describes the other fields. */
export interface RecordedCase {
  template: string;
  output?: string;
  /** The class of the exception. */
  error?: string;
  /** The line of a syntax error. */
  line?: number;
}

export interface RecordedGroup {
  title: string;
  context?: unknown;
  options?: Record<string, unknown>;
  templates?: Record<string, string>;
  reference?: "ansible" | "ansible-filters";
  overrides?: boolean;
  refused?: string;
  cases: RecordedCase[];
}

interface Recording {
  /** The path of the case file. */
  source: string;
  name: string;
  /** SHA-256 of the case file when it was recorded. */
  digest: string;
  groups: RecordedGroup[];
}

/** The recording of each case file. */
export function readRecordings(): Recording[] {
  const files = readdirSync(join(__dirname, "cases"), { recursive: true, encoding: "utf8" });
  return files
    .filter((file) => file.endsWith(".yaml"))
    .map((file) => {
      const name = file.slice(0, -".yaml".length);
      const recorded = JSON.parse(readFileSync(join(__dirname, "recorded", `${name}.json`), "utf8"));
      return { name, source: join(__dirname, "cases", file), ...recorded };
    });
}

/** A new context from a recorded one: plain JavaScript values, as a user would pass, wherever those can say it. */
export function decodeContext(context: unknown = {}): Record<string, unknown> {
  return decode(context) as Record<string, unknown>;
}

function decode(encoded: unknown): unknown {
  if (Array.isArray(encoded)) return encoded.map(decode);
  if (typeof encoded !== "object" || encoded === null) return encoded;
  const { $: kind, value } = encoded as { $?: string; value: never };
  if (kind === "float") return float(Number(value));
  if (kind === "int") return BigInt(value);
  if (kind === "date") return resolvePlain(value);
  if (kind === "dict") return new Map(decode(value) as [unknown, unknown][]);
  return Object.fromEntries(Object.entries(encoded).map(([key, item]) => [key, decode(item)]));
}
