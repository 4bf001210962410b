import { spawn, spawnSync } from "node:child_process";
import { ExitCode, TmplError } from "../../errors.js";
import { openHost } from "../../host/index.js";
import type { Host } from "../../host/types.js";
import type { Scope } from "../../plan/types.js";
import { Dialogue } from "../../transport/dialogue.js";
import { Failure } from "../../transport/failure.js";
import { type Ending, KILLED_GRACE_MS } from "../../transport/link.js";
import { runScript } from "../../transport/script.js";
import type { RunOptions, RunResult, Transport } from "../../transport/types.js";
import { realPathOf } from "./strays.js";

const name = "localhost";

// The same as connect("local"), but without execa, which takes a fifth of a whole render to load.
const transport: Transport = { run: runHere, close: async () => {} };

export function thisMachine(): Host {
  return openHost(transport, name);
}

/** Renders are told apart in the journal by their output folder, so this form must never change. */
export function scopeOf(output: string): Scope {
  return { stack: `render:${realPathOf(output)}`, host: name };
}

export async function probeThisMachine(script: string): Promise<string> {
  return (await transport.run(script)).stdout.toString();
}

/** `--run`. */
export function runAfterwards(command: string): void {
  const { status, signal, error } = spawnSync("/bin/sh", ["-c", command], { stdio: "inherit" });
  if (status === 0) return;
  const ending = error?.message ?? (signal ? `it was ended by ${signal}` : `it exited with ${status}`);
  throw new TmplError(ExitCode.general, `The files are written, but the command of --run failed: ${ending}.`);
}

/** The shell has a session of its own, where neither Ctrl-C nor our death stops a transaction half way. */
async function runHere(script: string, options: RunOptions = {}): Promise<RunResult> {
  const child = spawn("/bin/sh", { detached: true });
  const { stdin, stdout, stderr } = child;
  const ended = new Promise<Ending>((resolve) => {
    child.once("error", (error) => resolve({ reason: error.message }));
    child.once("close", (exitCode) => resolve({ exitCode: exitCode ?? undefined }));
    child.once(
      "exit",
      (_, signal) => signal && setTimeout(resolve, KILLED_GRACE_MS, { reason: `killed by ${signal}` }),
    );
  });
  const release = (): void => {
    for (const stream of [stdin, stdout, stderr]) stream.destroy();
    child.unref();
  };
  const dialogue = new Dialogue({ stdin, stdout, stderr, ended, release }, options.idleTimeoutMs);
  try {
    return await runScript(dialogue, script, options);
  } catch (error) {
    throw error instanceof Failure ? new TmplError(ExitCode.write, `${name}: ${error.message}`) : error;
  } finally {
    dialogue.close();
  }
}
