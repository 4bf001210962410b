import { type Dialogue, newMarker } from "./dialogue.js";
import { excerpt, Failure } from "./failure.js";
import { quote } from "./quote.js";
import { cutOff, notStarted, runScript } from "./script.js";
import { trySudo } from "./sudo-trial.js";
import type { ConnectionOptions } from "./types.js";

/** Opens a shell, lends it to `use`, and releases it. */
export type Converse = <Result>(use: (dialogue: Dialogue) => Promise<Result>) => Promise<Result>;

type Program = "sudo" | "sudo-rs" | "doas";

const NOT_FOUND = 127;
const PROMPT = "pulumi-tmpl-password:";
const IDENTIFY_SUDO = "case $(sudo -V 2>&1 </dev/null) in sudo-rs*) p=sudo-rs ;; *) p=sudo ;; esac";
const IDENTIFY = `if ! command -v sudo >/dev/null && command -v doas >/dev/null; then p=doas; else ${IDENTIFY_SUDO}; fi`;

/** Turns shells into another user's, through sudo or doas, and remembers whether that takes the password. */
export class Sudo {
  private program: Program | undefined;
  /** Whether the password is needed. A refusal stays here, so that nothing is tried twice. */
  private trial: Promise<boolean> | undefined;

  constructor(
    readonly user: string,
    private readonly options: Pick<ConnectionOptions, "sudoPassword" | "sudoMethod">,
  ) {
    if (options.sudoMethod === "doas") this.program = "doas";
  }

  /** Like `converse`, with a shell of the target user. */
  async converse<Result>(converse: Converse, use: (dialogue: Dialogue) => Promise<Result>): Promise<Result> {
    if (this.trial === undefined) {
      const outcome = await converse(async (dialogue) =>
        (await this.startUntried(dialogue)) ? { result: await use(dialogue) } : this.refusalIn(dialogue),
      );
      if (!(outcome instanceof Failure)) return outcome.result;
      if (this.program === "doas" || (this.program === "sudo" && this.options.sudoPassword === undefined))
        throw outcome;
      this.trial ??= this.try(converse).catch((error: unknown) => {
        if (!(error instanceof Failure && error.kind === "refused")) this.trial = undefined;
        throw error;
      });
    }
    const needsPassword = await this.trial;
    return converse(async (dialogue) => {
      const started = await (needsPassword ? this.startWithPassword(dialogue, converse) : this.startFree(dialogue));
      if (!started) throw this.refusalIn(dialogue);
      return use(dialogue);
    });
  }

  private async try(converse: Converse): Promise<boolean> {
    const { sudoPassword } = this.options;
    if (this.program === "sudo-rs") {
      const { outcome, said } = await converse((dialogue) => trySudo(dialogue, this.user));
      if (outcome === "passed") return false;
      if (outcome === "refused") throw this.refusal(said);
      if (sudoPassword === undefined) throw this.refusal("a password is required");
    }
    const { outcome, said } = await converse((dialogue) => trySudo(dialogue, this.user, sudoPassword));
    if (outcome === "passed") return true;
    throw this.refusal(outcome === "unanswered" ? "the password was not accepted" : said);
  }

  /** Learns which program the host has. sudo-rs is not started: if it wants a password, `-n` is a failed attempt. */
  private async startUntried(dialogue: Dialogue): Promise<boolean> {
    const marker = newMarker();
    const identify = this.options.sudoMethod === "sudo" ? IDENTIFY_SUDO : IDENTIFY;
    const start = `case $p in sudo) exec ${this.command("sudo -n -H", marker)} ;; doas) exec ${this.command("doas -n", marker)} ;; esac; exit`;
    const before = this.program ? `p=${this.program}` : identify;
    this.program = (await begin(dialogue, marker, { before, report: "$p", start })) as Program;
    return isReady(dialogue, marker);
  }

  private async startFree(dialogue: Dialogue): Promise<boolean> {
    const marker = newMarker();
    await begin(dialogue, marker, { start: `exec ${this.command("sudo -n -H", marker)}` });
    return isReady(dialogue, marker);
  }

  private async startWithPassword(dialogue: Dialogue, converse: Converse): Promise<boolean> {
    const marker = newMarker();
    // If sudo does not ask after all, the password is still on the input, and must not be read as a command.
    const discard = `while read -r line && [ "$line" != ${marker} ]; do :; done; `;
    const start = `exec ${this.command(`sudo -S -p ${PROMPT} -H`, marker, discard)}`;
    const pid = await begin(dialogue, marker, { report: "$$", start });
    dialogue.send(`${this.options.sudoPassword}\n`);
    const ready = isReady(dialogue, marker);
    if ((await Promise.race([ready, dialogue.stderr.repeated(PROMPT)])) !== undefined) {
      dialogue.send(`${marker}\n`);
      return ready;
    }
    // The password has changed since the trial. As there, sudo must not see the end of its input.
    const refusal = this.refusal("the password is no longer accepted");
    this.trial = Promise.reject(refusal);
    const killed = converse((other) => runScript(other, `kill -s KILL ${quote(pid)}`, {}));
    await Promise.race([Promise.allSettled([this.trial, killed]), ready.catch(() => {})]);
    throw refusal;
  }

  private command(program: string, marker: string, discard = ""): string {
    const inner = `cd 2>/dev/null || cd /; echo ${marker}-ready; ${discard}exec sh`;
    return `${program} -u ${quote(this.user)} -- sh -c ${quote(inner)}`;
  }

  private refusalIn(dialogue: Dialogue): Failure {
    return this.refusal(dialogue.stderr.rest().replaceAll(PROMPT, ""), dialogue.ending?.exitCode === NOT_FOUND);
  }

  private refusal(words: string, isMissing = false): Failure {
    const program = this.program === "doas" ? "doas" : "sudo";
    let remedy = "Check sudoPassword, and that sudoers lets this login run sh.";
    if (this.options.sudoPassword === undefined)
      remedy = "Set sudoPassword, or let this login run sh with NOPASSWD in sudoers.";
    if (program === "doas")
      remedy = 'doas takes a password only from a terminal, so give this login a "permit nopass" rule in doas.conf.';
    if (isMissing) remedy = `Install ${program}, or log in as ${this.user}.`;
    const said = excerpt(words);
    return new Failure("refused", `${program} to ${this.user} failed${said && ` (${said})`}. ${remedy}`);
  }
}

/** Has the shell run `before`, print the word `report`, and be replaced by `start`. Gives that word. */
async function begin(
  dialogue: Dialogue,
  marker: string,
  { before = ":", report = "", start }: { before?: string; report?: string; start: string },
): Promise<string> {
  const { stdout, stderr } = dialogue;
  void stderr.until(`${marker}-errors\n`);
  dialogue.send(`{ ${before}; echo ${marker}-errors >&2; echo "${marker}-begin ${report}"; ${start}; }\n`);
  const word = await dialogue.wait(stdout.until(`${marker}-begin `).then(() => stdout.until("\n")));
  if (!word) throw notStarted(dialogue);
  return word.toString();
}

/** Whether the other user's shell has started. We wait for our own marker, so the wording of a refusal never matters. */
async function isReady(dialogue: Dialogue, marker: string): Promise<boolean> {
  if (await dialogue.wait(dialogue.stdout.until(`${marker}-ready\n`))) return true;
  if (dialogue.ending?.exitCode === undefined) throw cutOff(dialogue);
  return false;
}
