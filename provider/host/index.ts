// Surveys and transactions on one machine, as POSIX sh from sh/.

import type { Plan, PlanContext, UndoItem } from "../plan/index.js";
import { attempt, planRequest, planUndo, textLimit } from "../plan/index.js";
import type { RunRecord, Scope } from "../plan/types.js";
import type { Transport } from "../transport/types.js";
import { recover } from "./apply.js";
import { batched } from "./batch.js";
import { checkRequest } from "./check.js";
import { readHistory, readUndoItems } from "./history.js";
import { Job, type JobRequest } from "./job.js";
import { runJobs } from "./rounds.js";
import type { Remote } from "./shell.js";
import { rehearse, runSurveys, type WaitingSurvey } from "./survey.js";
import type { Deployment, Host, LocalWrite, Outcome, Survey, SurveyRequest } from "./types.js";

export { newRunId } from "./ids.js";
export { isSettled } from "./survey.js";

const hosts = new WeakMap<Transport, Map<string, Host>>();

/** The host that a transport reaches, called `name` in messages. The same two give the same Host, whose calls merge. */
export function openHost(transport: Transport, name: string): Host {
  const named = hosts.get(transport) ?? new Map<string, Host>();
  const host = named.get(name) ?? new ShellHost({ transport, name });
  hosts.set(transport, named.set(name, host));
  return host;
}

class ShellHost implements Host {
  private readonly queueSurvey = batched((surveys: WaitingSurvey[]) => runSurveys(this.remote, surveys));
  private readonly queueJob = batched((jobs: Job[]) => runJobs(this.remote, jobs));
  /** The run in which each location was last declared. A record says so only if that run changed it. */
  private readonly declaredIn = new Map<string, string>();

  constructor(private readonly remote: Remote) {}

  async survey(request: SurveyRequest): Promise<Survey> {
    checkRequest(this.remote.name, request);
    return new Promise((resolve, reject) => this.queueSurvey({ request, resolve, reject }));
  }

  async deploy(deployment: Deployment): Promise<Outcome> {
    const { run, claim, formerly, files, services, keep } = deployment;
    checkRequest(this.remote.name, { runs: [run], files, services, paths: keep });
    const { stack, host, resource } = claim;
    const owners = formerly ? [claim, formerly] : [claim];
    return this.perform({
      info: { run, scope: { stack, host }, kind: "up", claims: true },
      question: { files, owners, paths: keep, texts: "none" },
      plan: (context) =>
        planRequest(
          {
            ...deployment,
            claim: { stack, host, resource },
            owners,
            declaredInRun: ({ location, record }) => record?.run === run || this.declaredIn.get(location) === run,
          },
          context,
        ),
      onApplied: (steps) => {
        for (const { seen, record } of steps) if (record) this.declaredIn.set(seen.location, run);
      },
    });
  }

  async write({ run, scope, files, services, remove, noBackup, dryRun }: LocalWrite): Promise<Outcome> {
    checkRequest(this.remote.name, { runs: [run], files, services, paths: remove });
    const request: JobRequest = {
      info: { run, scope, kind: "render", claims: false, noBackup },
      question: { files, paths: remove, texts: "none" },
      plan: (context) => planRequest({ files, services, remove, owners: [] }, { ...context, noBackup }),
    };
    return dryRun ? rehearse(this.remote, request) : this.perform(request);
  }

  recover(): Promise<string[]> {
    return recover(this.remote);
  }

  history(scope: Scope): Promise<RunRecord[]> {
    return readHistory(this.remote, scope);
  }

  async rollback({ run, scope, undo, dryRun }: Parameters<Host["rollback"]>[0]): Promise<Outcome> {
    checkRequest(this.remote.name, { runs: [run, ...undo] });
    if (undo.length === 0) return { changes: [], failures: [] };
    const { items, warnings } = await readUndoItems(this.remote, scope, undo, !dryRun);
    const request: JobRequest = {
      info: { run, scope, kind: "rollback", claims: items.some(({ claimed }) => claimed), undoes: undo },
      question: {
        paths: items.map(({ location }) => location),
        copies: dryRun ? shownCopies(items) : [],
        texts: "none",
      },
      plan: (context) => planRollback(items, scope, context),
      whole: true,
      secretServices: new Set(items.flatMap(({ service }) => (service?.secret ? service.name : []))),
    };
    return dryRun ? rehearse(this.remote, request) : this.perform(request, warnings);
  }

  private perform(request: JobRequest, warnings: string[] = []): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      const job = new Job(request, resolve, reject);
      job.warn(warnings);
      this.queueJob(job);
    });
  }
}

function planRollback(items: UndoItem[], scope: Scope, context: PlanContext): Plan {
  const plan: Plan = { steps: [], problems: [] };
  for (const item of items) attempt(plan, item.path, item.service?.name, () => planUndo(item, scope, context));
  return plan;
}

function shownCopies(items: UndoItem[]): string[] {
  return items.flatMap(({ before }) => (before?.kind === "file" && before.size <= textLimit && before.copy) || []);
}
