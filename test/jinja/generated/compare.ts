import { execFileSync } from "node:child_process";
import { join } from "node:path";
import * as jinja from "../../../provider/jinja/public.js";
import { optionsFrom } from "../options.js";
import { CONTEXT } from "./expressions.js";
import type { Sample } from "./templates.js";

/** What came of a render. `error` is the name of the class. */
export interface Outcome {
  output?: string;
  error?: string;
  reason?: string;
}

export const METHODS = ["render", "renderAsync", "generate"] as const;

/** The seeds of the slice that is recorded, so that tests need no Python. */
export const SLICE = { size: 900, recording: join(__dirname, "../recorded/generated.json") };

export function askJinja2(samples: Sample[]): Outcome[] {
  const input = samples.map((sample) => `${JSON.stringify({ ...sample, context: CONTEXT })}\n`).join("");
  const script = join(__dirname, "reference.py");
  const answers = execFileSync(process.env.PYTHON ?? "python3", [script], { input, maxBuffer: 2 ** 30 });
  return answers
    .toString()
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

export async function askEngine(sample: Sample, method: (typeof METHODS)[number]): Promise<Outcome> {
  const environment = new jinja.Environment({
    ...optionsFrom(sample.options),
    loader: new jinja.DictLoader(sample.templates),
  });
  try {
    const result = await environment.fromString(sample.template)[method](CONTEXT);
    return { output: typeof result === "string" ? result : [...result].join("") };
  } catch (error) {
    const isProper = error instanceof jinja.TemplateError && error.lineno !== undefined && error.cause === undefined;
    return isProper ? { error: error.name, reason: error.reason } : { reason: String(error) };
  }
}

/** `refused` is an error that names what we do not support, where Jinja2 has an answer. */
export function judge(expected: Outcome, actual: Outcome): "same text" | "both fail" | "refused" | "different" {
  if (expected.error !== undefined) return actual.error === undefined ? "different" : "both fail";
  if (actual.output === expected.output) return "same text";
  return actual.error === "NotSupportedError" ? "refused" : "different";
}
