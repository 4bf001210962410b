// sshd hands our command to the login shell, whose start-up files run first. They may read our input, or put another
// program in the shell's place, so nothing that matters is sent before a sh of our own has answered.
import { setDeadline } from "./deadline.js";
import { type Dialogue, newMarker } from "./dialogue.js";
import { excerpt, Failure } from "./failure.js";
import { cutOff } from "./script.js";

/** After this long without an answer, we find out whether the login is slow or waits for the end of its input. */
const PATIENCE_MS = 3000;

const REMEDY =
  "Keep such lines of ~/.bashrc, ~/.zshenv and the like to interactive shells, " +
  'as in "case $- in *i*) exec fish ;; esac".';

/** The start of one session. */
export class Greeting {
  private readonly marker = newMarker();
  /** Skips all input up to the marker: our greeting, or what a script left unread in a shell that ran before this one. */
  private readonly script =
    `echo ${this.marker}-here; while read -r line; do [ "$line" = ${this.marker} ] && exec sh; echo ${this.marker}-heard; done`;
  /** For the login shell, of whatever family. */
  readonly command = `sh -c '${this.script}'`;

  /**
   * Leaves a sh waiting for commands. Unless `isPatient`, gives false for a login that is only slow, at the cost of
   * this session.
   */
  async exchange(dialogue: Dialogue, isPatient: boolean): Promise<boolean> {
    const { marker } = this;
    // A shell that has taken the login shell's place never sees the command, but runs this. In fish, $0 is empty.
    dialogue.send(`exec sh -c '[ "$0" ] && echo ${marker}-heard; ${this.script}' "$0"\n`);
    let hasEnded = false;
    const endInput = (): void => {
      hasEnded = true;
      dialogue.endInput();
    };
    const deadline = isPatient ? undefined : setDeadline(PATIENCE_MS, endInput);
    const before = await dialogue.wait(dialogue.stdout.until(`${marker}-here\n`)).finally(() => deadline?.cancel());
    if (before && !hasEnded) {
      // A shell that was started without exec gives way to our command when it ends, which must not wait for us.
      dialogue.endInputAt(`${marker}-here\n`);
      dialogue.send(`${marker}\n`);
      return true;
    }
    const heard = `${marker}-heard\n`;
    if (before && (before.includes(heard) || (await dialogue.wait(dialogue.stdout.until(heard))))) return false;
    throw explain(dialogue, hasEnded);
  }
}

function explain(dialogue: Dialogue, hasWaited: boolean): Failure {
  const { ending, stdout, stderr } = dialogue;
  if (ending?.exitCode === undefined) return cutOff(dialogue);
  const said = excerpt(`${stdout.rest()}\n${stderr.rest()}`.replace(/^.*tmpl[\da-f]{24}.*$/gm, ""));
  if (hasWaited) {
    const cause = "a start-up file of the login shell reads the input, or starts a program that does, such as fish";
    return new Failure("other", `${cause}${said && ` (${said})`}. ${REMEDY}`);
  }
  return new Failure(
    "other",
    `the login did not start sh (${said || `exit code ${ending.exitCode}`}). The account needs a shell that runs ` +
      `commands, with no start-up file that exits or starts another program, such as tmux. ${REMEDY}`,
  );
}
