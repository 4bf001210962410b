import { hasChanges } from "../fleet/index.js";
import type { FleetEvent, Operator, Phase, Proposal } from "../fleet/types.js";
import type { Flags } from "./flags.js";
import { printPlans } from "./output/plans.js";
import { Progress } from "./output/progress.js";
import { confirm } from "./output/prompt.js";
import { countAffected, summaryLines } from "./output/summary.js";
import type { Terminal } from "./output/terminal.js";
import { type Line, plural } from "./output/text.js";

const INTERRUPTED = 130;

/** The person at the terminal, or the script that has answered with `-y`. */
export class TerminalOperator implements Operator {
  #phase?: { name: Phase; progress: Progress };

  constructor(
    readonly terminal: Terminal,
    readonly flags: Flags,
  ) {}

  get isPreapproved(): boolean {
    return this.flags.yes === true;
  }

  notify(event: FleetEvent): void {
    if (event.kind === "message") this.terminal.log(event.level, event.text);
    else if (event.kind === "phase") this.#begin(event.phase, event.hosts);
    else if (event.kind === "phase ended") this.#phase?.progress.stop();
    else if (event.status !== "started") this.#phase?.progress.finish(event.host, event.status);
    else this.#phase?.progress.update(event.host, this.#phase.name);
  }

  async approve(proposal: Proposal): Promise<boolean> {
    const { terminal, flags } = this;
    // What the question is about has to be seen with it, even when standard output goes to a file.
    const isAside = flags.json || (!flags.yes && terminal.interactive && terminal.pageHeight === undefined);
    const say = (lines: Line[]): void => (isAside ? terminal.noteLines(lines) : terminal.printLines(lines));
    if (proposal.again)
      say([[], [["yellow", "Things have changed since the plan was made. This is the new plan."]], []]);
    if (!flags.json) printPlans(terminal, proposal.plans, { fold: !flags.full });
    say([...summaryLines(proposal, terminal.width), []]);
    return flags.yes || confirm(terminal, questionOf(proposal));
  }

  async mayInstallEngine(folder: string): Promise<boolean> {
    return this.terminal.interactive && confirm(this.terminal, `Pulumi is not on the PATH. Install it in ${folder}?`);
  }

  /**
   * Keeps this process alive through Ctrl-C while engines run. They get the signal too, finish what is in flight and
   * save the state, which they cannot do once their program has gone. A second Ctrl-C ends it.
   */
  shield<Result>(work: (stop: AbortSignal) => Promise<Result>): Promise<Result> {
    const controller = new AbortController();
    const abort = (): void => (controller.signal.aborted ? process.exit(INTERRUPTED) : controller.abort());
    // Not `once`: a library that finds itself the only listener left would end the process.
    process.on("SIGINT", abort);
    return work(controller.signal).finally(() => process.off("SIGINT", abort));
  }

  #begin(name: Phase, hosts: string[]): void {
    const title = name.charAt(0).toUpperCase() + name.slice(1);
    const quiet = name !== "applying" && name !== "destroying";
    this.#phase = { name, progress: new Progress(this.terminal, title, hosts, { quiet }) };
  }
}

function questionOf({ action, plans, hosts }: Proposal): string {
  if (action === "rollback") return `Roll back ${plural(hosts.length, "host")}?`;
  if (action === "destroy") return `Give back every path on ${plural(hosts.length, "host")}?`;
  if (!plans.some(hasChanges)) return "No file changes, but the state is out of date. Update it?";
  return `Apply these changes to ${plural(countAffected(plans), "host")}?`;
}
