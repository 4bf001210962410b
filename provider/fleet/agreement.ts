// Shows a plan, has it approved, and sees that just that is done. Whenever things turn out to have moved, it starts again.

import { PlanMoved } from "../plan/index.js";
import type { Change } from "../plan/types.js";
import { succeeded } from "./each-host.js";
import { Ledger } from "./ledger.js";
import type { Interrupted } from "./recovery.js";
import { recoverAll } from "./recovery.js";
import { failures, plansOf } from "./results.js";
import type { Run, States } from "./run.js";
import { unlockStacks } from "./run.js";
import type { Destination, FleetResult, HostResult, Proposal } from "./types.js";

/** One plan of `up`, `rollback` or `destroy`. */
export interface Round {
  /** Each host's plan, or why it has none. */
  results: HostResult[];
  /** The hosts that have work. */
  pending: PendingHost[];
  states: States;
  apply(stop: AbortSignal): Promise<HostResult[]>;
}

export interface PendingHost extends Interrupted {
  /** Equal for two plans just if they do the same there. */
  terms: string[];
  /** The rows of the plan that ending its interrupted transactions brings about. */
  recovery: Change[];
}

interface Conclusion extends FleetResult {
  /** The hosts that were tried, if one of them failed. */
  mishap?: Destination[];
}

/** Something that keeps changing a host must not keep us at it for ever. */
const MOST_PLANS = 12;

/** `plan` is given the hosts that have failed already, and leaves them out. */
export async function carryOut(
  run: Run,
  action: Proposal["action"],
  plan: (failed: ReadonlySet<string>) => Promise<Round>,
): Promise<Conclusion> {
  const { operator } = run;
  const ledger = new Ledger();
  const tried = new Map<string, Destination>();
  let agreed: string | undefined;
  const conclude = (ending?: "interrupted"): Conclusion => {
    const hasMishap = ledger.failed.some(({ host }) => tried.has(host));
    return {
      ...ledger.close(),
      run: agreed === undefined ? undefined : run.id,
      ending,
      mishap: hasMishap ? [...tried.values()] : undefined,
    };
  };

  for (let count = 1; ; count++) {
    const round = await plan(new Set(ledger.failed.map(({ host }) => host)));
    ledger.notePlans(round.results);
    const hosts = round.pending.map(({ host }) => host);
    if (hosts.length === 0 || count > MOST_PLANS) {
      ledger.noteOutcomes(failures(hosts.map((host) => ({ host, error: new PlanMoved(host.name) }))));
      return conclude();
    }

    const terms = termsOf(round);
    if (terms !== agreed) {
      await unlockStacks(run, hosts, round.states);
      const proposal = {
        action,
        plans: plansOf(round.results),
        hosts: hosts.map(({ name }) => name),
        failed: ledger.failed,
      };
      const isApproved = await operator.approve({ ...proposal, again: agreed !== undefined });
      if (!isApproved) return { ...ledger.closeEarly(), ending: "declined" };
      agreed = terms;
      if ((await recover(run, round, ledger)) || !operator.isPreapproved) continue;
    }

    const { outcomes, stopped } = await operator.shield(async (stop) => ({
      outcomes: await round.apply(stop),
      stopped: stop.aborted,
    }));
    const reached = outcomes.filter((outcome) => outcome.status !== "skipped");
    const names = new Set(reached.map(({ host }) => host));
    for (const host of hosts) if (names.has(host.name)) tried.set(host.name, host);
    const errors = outcomes.flatMap((outcome) => (outcome.status === "failed" ? [outcome.error] : []));
    if (stopped || errors.length === 0 || errors.some((error) => !(error instanceof PlanMoved))) {
      ledger.noteOutcomes(outcomes);
      return conclude(stopped ? "interrupted" : undefined);
    }
    for (const { host, changes = [] } of reached) ledger.noteDone(host, changes);
    agreed = "";
  }
}

function termsOf({ pending }: Round): string {
  return JSON.stringify(
    pending.flatMap(({ host, terms }) => (terms.length > 0 ? [[host.name, terms.toSorted()]] : [])),
  );
}

/** Says whether there was anything to recover. */
async function recover(run: Run, { pending, states }: Round, ledger: Ledger): Promise<boolean> {
  const hosts = pending.filter(({ interrupted }) => interrupted.length > 0);
  if (hosts.length === 0) return false;
  const attempts = await run.operator.shield(() => recoverAll(run, hosts, states));
  const recovered = new Set(succeeded(attempts).map(({ host }) => host));
  for (const { host, recovery } of hosts) if (recovered.has(host)) ledger.noteDone(host.name, recovery);
  ledger.noteOutcomes(failures(attempts));
  return true;
}
