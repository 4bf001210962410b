import { spawn } from "node:child_process";
import { userInfo } from "node:os";
import type { Link } from "./link.js";
import { shellOf } from "./process-shell.js";

/** This machine. */
export function localLink(): Link {
  return {
    user: localAccount().name,
    usable: true,
    isDirect: true,
    // Not by execa, which takes a fifth of a whole `render` to load.
    openShell: async () => shellOf(spawn("/bin/sh", { detached: true })),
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
