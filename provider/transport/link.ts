// What the local shell, ssh2 and the system's ssh each provide.

import type { Readable, Writable } from "node:stream";

/** How a shell ended. */
export interface Ending {
  /** Absent if the shell was killed or the link died. */
  exitCode?: number;
  reason?: string;
  /** The session was never opened, so nothing that we wrote has left this machine. */
  unopened?: boolean;
}

/** One `sh`, waiting for commands on its standard input. */
export interface Shell {
  stdin: Writable;
  stdout: Readable;
  stderr: Readable;
  /** Settles once no more output will come. */
  ended: Promise<Ending>;
  /** Lets go of the streams, and signals nobody: whatever still runs sees the end of its input. */
  release(): void;
}

/** One login, or this machine. It never keeps the process alive. */
export interface Link {
  /** Who the shells run as. */
  readonly user: string;
  /** False once new shells need another login. */
  readonly usable: boolean;
  /** The link starts `sh` itself, with no login shell in between, and so ignores `command`. */
  readonly isDirect?: boolean;
  /** `command` has the login shell start `sh`. `timeoutMs` bounds the wait for the server, not the wait for a turn. */
  openShell(command: string, timeoutMs: number): Promise<Shell>;
  /** Takes no more shells, and closes when those that run have been released. */
  retire(): void;
  close(): Promise<void>;
}

export type Notify = (message: string) => void;

/** The time allowed for a step that involves no script: a login, a new session, sudo. */
export const STEP_TIMEOUT_MS = 60_000;

/** How long the output of a killed shell may take to arrive, when its children keep the pipes open. */
export const KILLED_GRACE_MS = 1000;
