// Runs one script in a shell that has been opened, with markers around its output.

import { type Dialogue, newMarker } from "./dialogue.js";
import { excerpt, Failure } from "./failure.js";
import { quote } from "./quote.js";
import type { RunOptions, RunResult } from "./types.js";

/** Gives a script to a waiting shell, feeds it, and collects what it printed between our markers. */
export async function runScript(dialogue: Dialogue, script: string, options: RunOptions): Promise<RunResult> {
  const { stdout, stderr } = dialogue;
  const { input } = options;
  const marker = newMarker();
  const [begin, end] = [`${marker}-begin\n`, `${marker}-end\n`];
  const errors = stderr.until(`${marker}-errors\n`).then(() => stderr.until(end));
  void dialogue.write(Buffer.from(envelope(script, marker))).then(() => input ?? dialogue.endInput());

  if (!(await dialogue.wait(stdout.until(begin)))) throw notStarted(dialogue);
  dialogue.allowSilence(options.idleTimeoutMs);

  // A shell reads ahead, and would take input for commands. Now it has parsed all that it ever will.
  let inputFailure: { error: unknown } | undefined;
  if (input) {
    void feed(dialogue, input)
      .catch((error: unknown) => {
        inputFailure = { error };
      })
      .then(() => dialogue.endInput());
  }

  const output = await dialogue.wait(stdout.until(`${marker}-status `));
  const status = output && (await dialogue.wait(stdout.until("\n")));
  if (inputFailure) throw inputFailure.error;
  if (!output || !status) throw cutOff(dialogue);
  const errorOutput = await dialogue.wait(errors);
  return { stdout: output, stderr: errorOutput?.toString() ?? stderr.rest(), exitCode: Number(status.toString()) };
}

/** Explains a shell that ended before its first marker. */
export function notStarted(dialogue: Dialogue): Failure {
  if (dialogue.ending?.exitCode === undefined) return cutOff(dialogue);
  const said =
    excerpt(`${dialogue.stdout.rest()}\n${dialogue.stderr.rest()}`) || `exit code ${dialogue.ending.exitCode}`;
  return new Failure("other", `the login did not start sh (${said}). The account needs a shell that runs commands.`);
}

/** Explains a shell that was killed, or whose link died. */
export function cutOff({ ending }: Dialogue): Failure {
  const reason = ending?.reason ? ` (${ending.reason})` : "";
  return new Failure("lost", `the connection was lost before the work was seen to end${reason}. Run again.`);
}

/**
 * A shell runs nothing of a group before its closing brace. The subshell keeps the script's `exit`, `exec` and
 * traps away from our markers, and the trap lets the script outlive a reader that has gone. The markers of
 * standard error are outermost, for logins that merge the two streams.
 */
function envelope(script: string, marker: string): string {
  const before = `echo ${marker}-errors >&2; echo ${marker}-begin`;
  const after = `echo ${marker}-status $?; echo ${marker}-end >&2; exit`;
  return `{ ${before}; (trap : PIPE; eval ${quote(script)}); ${after}; }\n`;
}

async function feed(dialogue: Dialogue, input: NonNullable<RunOptions["input"]>): Promise<void> {
  for await (const chunk of input) {
    if (!(await dialogue.write(chunk))) return;
  }
}
