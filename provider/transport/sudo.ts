import { type Dialogue, newMarker } from "./dialogue.js";
import { excerpt, Failure } from "./failure.js";
import { quote } from "./quote.js";
import { cutOff, notStarted } from "./script.js";

/** Opens a shell, lends it to `use`, and releases it. */
export type Converse = <Result>(use: (dialogue: Dialogue) => Promise<Result>) => Promise<Result>;

/** Turns shells into another user's, and remembers whether that takes the password. */
export class Sudo {
  private passwordCheck: Promise<void> | undefined;

  constructor(
    readonly user: string,
    private readonly password: string | undefined,
  ) {}

  /** Like `converse`, with a shell of the target user. */
  async converse<Result>(converse: Converse, use: (dialogue: Dialogue) => Promise<Result>): Promise<Result> {
    if (this.passwordCheck === undefined) {
      const outcome = await converse(async (dialogue) =>
        (await this.start(dialogue, "none")) ? { result: await use(dialogue) } : this.refusal(dialogue),
      );
      if (!(outcome instanceof Failure)) return outcome.result;
      if (this.password === undefined) throw outcome;
      this.passwordCheck ??= this.checkPassword(converse);
    }
    await this.passwordCheck;
    return converse(async (dialogue) => {
      if (!(await this.start(dialogue, "send"))) throw this.refusal(dialogue);
      return use(dialogue);
    });
  }

  /** With nothing after the password on its input, sudo cannot ask again: a wrong one costs one attempt, ever. */
  private async checkPassword(converse: Converse): Promise<void> {
    try {
      await converse(async (dialogue) => {
        if (!(await this.start(dialogue, "check"))) throw this.refusal(dialogue);
      });
    } catch (error) {
      if (!(error instanceof Failure && error.kind === "refused")) this.passwordCheck = undefined;
      throw error;
    }
  }

  /** Replaces the shell with sudo's. We wait for our own markers, so the wording of a prompt never matters. */
  private async start(dialogue: Dialogue, password: "none" | "check" | "send"): Promise<boolean> {
    const marker = newMarker();
    // If sudo does not ask after all, the password is still on the input, and must not be read as a command.
    const discard = password === "none" ? "" : `while read -r line && [ "$line" != ${marker} ]; do :; done; `;
    const inner = `${discard}cd 2>/dev/null || cd /; echo ${marker}-ready; exec sh`;
    const flags = password === "none" ? "-n" : "-S -p ''";
    const sudo = `sudo ${flags} -H -u ${quote(this.user)} -- sh -c ${quote(inner)}`;
    void dialogue.stderr.until(`${marker}-errors\n`);
    dialogue.send(`{ echo ${marker}-errors >&2; echo ${marker}-begin; exec ${sudo}; }\n`);
    if (!(await dialogue.wait(dialogue.stdout.until(`${marker}-begin\n`)))) throw notStarted(dialogue);

    if (password === "send") dialogue.send(`${this.password}\n${marker}\n`);
    if (password === "check") {
      dialogue.send(`${this.password}\n`);
      dialogue.endInput();
    }
    if (await dialogue.wait(dialogue.stdout.until(`${marker}-ready\n`))) return true;
    if (dialogue.ending?.exitCode === undefined) throw cutOff(dialogue);
    return false;
  }

  private refusal(dialogue: Dialogue): Failure {
    const said = excerpt(dialogue.stderr.rest());
    let remedy = "Check sudoPassword, and that sudoers lets this login run sh.";
    if (this.password === undefined) remedy = "Set sudoPassword, or let this login run sh with NOPASSWD in sudoers.";
    if (dialogue.ending?.exitCode === 127) remedy = `Install sudo, or log in as ${this.user}.`;
    return new Failure("refused", `sudo to ${this.user} failed${said && ` (${said})`}. ${remedy}`);
  }
}
