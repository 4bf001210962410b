// A local process as a `Shell`. Each has a session of its own, where neither Ctrl-C nor our death reaches it.
import type { ChildProcessWithoutNullStreams } from "node:child_process";
import type { Ending, Shell } from "./link.js";
import { KILLED_GRACE_MS } from "./link.js";

interface ProcessShell extends Shell {
  kill(): void;
}

/** Starts a program that leads to a shell, as ssh does. */
export async function spawnShell(
  file: string,
  args: string[],
  env: Record<string, string> = {},
): Promise<ProcessShell> {
  const { execa } = await import("execa");
  const child = execa(file, args, { env, detached: true, cleanup: false, buffer: false, reject: false });
  return shellOf(child as unknown as ChildProcessWithoutNullStreams);
}

export function shellOf(child: ChildProcessWithoutNullStreams): ProcessShell {
  const { stdin, stdout, stderr } = child;
  const ended = new Promise<Ending>((resolve) => {
    const end = (exitCode: number | null, signal: string | null): void =>
      resolve(signal ? { reason: `killed by ${signal}` } : { exitCode: exitCode ?? undefined });
    child.once("error", (error) => resolve({ reason: error.message }));
    child.once("close", end);
    child.once("exit", (_code, signal) => signal && setTimeout(end, KILLED_GRACE_MS, null, signal).unref());
  });
  // Like a socket of ssh2, the process is of interest only while somebody waits for it with a timer.
  for (const handle of [child, stdin, stdout, stderr]) (handle as { unref?(): void }).unref?.();
  const release = (): void => {
    for (const stream of [stdin, stdout, stderr]) stream.destroy();
  };
  return { stdin, stdout, stderr, ended, release, kill: () => void child.kill() };
}
