import { createInterface } from "node:readline";
import { ExitCode, TmplError } from "../../common/index.js";
import type { Terminal } from "./terminal.js";

/**
 * Asks until the answer is yes or no; a bare Enter, or the end of input, is no.
 * With nobody to ask it never waits: it throws a usage error.
 */
export async function confirm(terminal: Terminal, question: string): Promise<boolean> {
  if (!terminal.interactive) {
    throw new TmplError(ExitCode.usage, `There is no terminal on which to ask "${question}" Pass -y to go ahead.`);
  }
  // Outside raw mode the terminal edits the line itself, and Ctrl-C stays a signal.
  const answers = createInterface({ input: terminal.input, terminal: false });
  const ask = (text: string): void => terminal.prompt(["bold", text], " [y/N] ");
  try {
    ask(question);
    for await (const answer of answers) {
      if (/^y(es)?$/i.test(answer.trim())) return true;
      if (/^(no?)?$/i.test(answer.trim())) return false;
      ask("Please answer yes or no.");
    }
    terminal.note();
    return false;
  } finally {
    answers.close();
  }
}
