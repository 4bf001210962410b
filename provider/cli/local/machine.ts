import { spawnSync } from "node:child_process";
import { ExitCode, TmplError } from "../../errors.js";
import { openHost } from "../../host/index.js";
import type { Host } from "../../host/types.js";
import type { Scope } from "../../plan/types.js";
import { connect } from "../../transport/index.js";
import { realPathOf } from "./strays.js";

const name = "localhost";

export function thisMachine(): Host {
  return openHost(connect("local"), name);
}

/** Renders are told apart in the journal by their output folder, so this form must never change. */
export function scopeOf(output: string): Scope {
  return { stack: `render:${realPathOf(output)}`, host: name };
}

export async function probeThisMachine(script: string): Promise<string> {
  return (await connect("local").run(script)).stdout.toString();
}

/** `--run`. */
export function runAfterwards(command: string): void {
  const { status, signal, error } = spawnSync("/bin/sh", ["-c", command], { stdio: "inherit" });
  if (status === 0) return;
  const ending = error?.message ?? (signal ? `it was ended by ${signal}` : `it exited with ${status}`);
  throw new TmplError(ExitCode.general, `The files are written, but the command of --run failed: ${ending}.`);
}
