// The loop that changes a host: inspect, plan, apply, and again for whatever is left.

import { groupBy, TmplError } from "../common/index.js";
import { pathError } from "../plan/index.js";
import { apply } from "./apply.js";
import { inquire } from "./inspect.js";
import type { HostInspection } from "./inspection.js";
import type { Job, Unit } from "./job.js";
import { inUndoOrder } from "./shape.js";
import type { Remote } from "./shell.js";
import type { Result } from "./transaction.js";
import { hasWork, type Transaction } from "./transaction.js";

/** The host was lost while it had our transactions, so each of them may be applied, undone or open. */
export class OutcomeUnknown extends TmplError {}

/** Into how many a party is split when its shared transaction fails. */
const splitWays = 8;
const mostStaleRounds = 20;

/**
 * Takes jobs to their outcomes. A round inspects, plans and applies, in two round trips. Another follows only for
 * what met a change on the host, shared a transaction that failed, or had to wait its turn.
 */
export async function runJobs(remote: Remote, jobs: Job[]): Promise<void> {
  let open = jobs;
  const resolveDone = (): void => {
    for (const job of open) if (job.isDone) job.resolve(job.outcome);
    open = open.filter((job) => !job.isDone);
  };
  try {
    while (open.length > 0) {
      await runRound(remote, open);
      resolveDone();
    }
  } catch (error) {
    resolveDone();
    for (const job of open) job.reject(error);
  }
}

async function runRound(remote: Remote, jobs: Job[]): Promise<void> {
  const report = await inquire(remote, {
    questions: jobs.map(({ request }) => request.question),
    recover: true,
    use: (inspection) => {
      for (const job of jobs) job.rehearse(remote.name, inspection);
      return inspection;
    },
  });
  jobs[0].warn(report.warnings);
  const groups = groupBy(planRound(remote, jobs, report), ({ transactionId }) => transactionId);
  if (groups.size === 0) return;

  const transactions = [...groups].map(
    ([id, units]): Transaction => ({
      ...units[0].job.request.info,
      formerStacks: units.flatMap(({ job }) => job.request.info.formerStacks ?? []),
      id,
      journal: report.journal,
      folders: report.folders,
      steps: inUndoOrder(units.flatMap(({ steps }) => steps)),
      services: units.flatMap(({ services }) => services),
      merged: units.length > 1,
      wary: units.some(({ job, steps }) => job.wary || steps.some(({ opens }) => opens)),
    }),
  );
  try {
    for await (const [{ id }, result] of apply(remote, transactions)) settle(remote, groups.get(id) ?? [], result);
  } catch (error) {
    throw error instanceof TmplError ? new OutcomeUnknown(error.exitCode, error.message) : error;
  }
}

/** The units that have something to write. The others end here. */
function planRound({ name }: Remote, jobs: Job[], report: HostInspection): Unit[] {
  const ids = new Map<string, string>();
  const taken = new Set<string>();
  const ready: Unit[] = [];
  for (const job of jobs) {
    for (const unit of job.plan(name, report, ids)) {
      const locations = unit.steps.map(({ seen }) => seen.location);
      // It must be planned again, against what the earlier job does to that path.
      if (locations.some((location) => taken.has(location))) continue;
      if (unit.errors.length === 0) for (const location of locations) taken.add(location);
      if (unit.errors.length === 0 && (job.request.whole || unit.steps.some(hasWork))) ready.push(unit);
      else job.end(unit, unit.errors);
    }
  }
  return ready;
}

function settle({ name }: Remote, units: Unit[], result: Result): void {
  units[0].job.warn(result.warnings);
  for (const [index, unit] of units.entries()) {
    const { job } = unit;
    if (result.status === "applied") {
      job.end(unit, []);
    } else if (result.status === "exposed") {
      job.wary = true;
    } else if (result.status !== "deferred" && units.length > 1) {
      job.party += ` ${index % splitWays}`;
    } else if (result.status === "failed") {
      job.end(unit, [result.error]);
    } else if (result.status === "stale" && ++job.staleRounds >= mostStaleRounds) {
      const message = "it, or a file that changes with it, keeps changing on the host. Stop what writes to it.";
      job.end(unit, [pathError(name, unit.steps.find(hasWork)?.change.path ?? "", message)]);
    }
  }
}
