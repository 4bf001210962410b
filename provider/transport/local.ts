import { userInfo } from "node:os";
import { type Ending, KILLED_GRACE_MS, type Link, type Shell } from "./link.js";

/** This machine. */
export function localLink(): Link {
  return {
    user: localAccount().name,
    usable: true,
    openShell: () => spawnShell("/bin/sh", []),
    retire: () => {},
    close: async () => {},
  };
}

/** Who we are, as ssh sees it: from the user database, which a container's user may be missing from. */
export function localAccount(): { name: string; home: string } {
  try {
    const { username, homedir } = userInfo();
    return { name: username, home: homedir };
  } catch {
    return { name: process.env.USER ?? String(process.getuid?.()), home: process.env.HOME ?? "/" };
  }
}

/** Starts a program in a session of its own, where neither Ctrl-C nor our death reaches it. */
export async function spawnShell(
  file: string,
  args: string[],
  env: Record<string, string> = {},
): Promise<Shell & { kill(): void }> {
  const { execa } = await import("execa");
  const child = execa(file, args, { env, detached: true, cleanup: false, buffer: false, reject: false });
  const { stdin, stdout, stderr } = child;
  const ended = new Promise<Ending>((resolve) => {
    child.once("exit", (_code, signal) => {
      if (signal) setTimeout(resolve, KILLED_GRACE_MS, { reason: `killed by ${signal}` }).unref();
    });
    void child.then(({ exitCode, signal, originalMessage }) => {
      resolve({ exitCode, reason: signal ? `killed by ${signal}` : originalMessage });
    });
  });
  // Like a socket of ssh2, the process is of interest only while somebody waits for it with a timer.
  for (const handle of [child, stdin, stdout, stderr]) (handle as { unref?(): void }).unref?.();
  const release = (): void => {
    for (const stream of [stdin, stdout, stderr]) stream.destroy();
  };
  return { stdin, stdout, stderr, ended, release, kill: () => void child.kill() };
}
