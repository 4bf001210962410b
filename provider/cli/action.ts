import type { Flags } from "./flags.js";
import type { Terminal } from "./output/terminal.js";

/** What a command's module exports. It resolves to the exit code. */
export type Action = (
  argument: string | undefined,
  flags: Flags,
  terminal: Terminal,
  rest: string[],
) => Promise<number>;
