// Turns each call of a `Host` into a survey or a job, and queues it with those that are in flight.

import type { PlanRequest } from "../plan/index.js";
import {
  destinationOf,
  followsLink,
  holdersOf,
  mergeUndoItems,
  pathsOfEntry,
  planRequest,
  planRollback,
  showableCopy,
  withinApproval,
} from "../plan/index.js";
import type { Scope } from "../plan/types.js";
import { recover } from "./apply.js";
import { batched, merged } from "./batch.js";
import { checkRequest } from "./check.js";
import { openEstate } from "./estate.js";
import { readFormerHolders, readHistory, readUndoItems } from "./history.js";
import { Job, type JobRequest } from "./job.js";
import { discardSpares, findSpares } from "./prune.js";
import { runJobs } from "./rounds.js";
import type { Remote } from "./shell.js";
import { identityOf, rehearse, runSurveys, type WaitingSurvey } from "./survey.js";
import type {
  Deployment,
  Estate,
  Host,
  HostRun,
  LocalWrite,
  Outcome,
  Rollback,
  Spares,
  Survey,
  SurveyRequest,
} from "./types.js";

export class ShellHost implements Host {
  private readonly queueSurvey = batched((surveys: WaitingSurvey[]) => runSurveys(this.remote, surveys));
  private readonly queueJob = batched((jobs: Job[]) => runJobs(this.remote, jobs));
  /** The run in which each location was last declared. A record says so only if that run changed it. */
  private readonly declaredIn = new Map<string, string>();

  private readonly formerHolders = merged(() => readFormerHolders(this.remote));
  readonly estate: Estate;

  constructor(private readonly remote: Remote) {
    this.estate = openEstate(remote, (request) => this.perform(request));
  }

  async survey(request: SurveyRequest): Promise<Survey> {
    checkRequest(this.remote.name, request);
    return new Promise((resolve, reject) => this.queueSurvey({ request, resolve, reject }));
  }

  async deploy(deployment: Deployment): Promise<Outcome> {
    const { run, claim, formerly, files, services, keep, approved } = deployment;
    checkRequest(this.remote.name, { runs: [run], files, services, paths: keep });
    const { stack, host, resource } = claim;
    const owners = formerly ? [claim, formerly] : [claim];
    const formerStacks = [...(deployment.formerStacks ?? []), formerly?.stack ?? stack].filter(
      (name) => name !== stack,
    );
    const request: PlanRequest = {
      ...deployment,
      claim: { stack, host, resource },
      owners,
      declaredInRun: ({ location, record }) => record?.run === run || this.declaredIn.get(location) === run,
    };
    let found: Outcome["found"];
    const outcome = await this.perform({
      info: { run, scope: { stack, host }, kind: "up", claims: true, formerStacks },
      question: { files, owners, paths: keep, texts: "none" },
      plan: (context) => {
        const { inspection } = context;
        const seen = files.flatMap((entry) => [
          destinationOf(entry, context),
          ...pathsOfEntry(entry)
            .slice(1)
            .map((link) => inspection.at(link)),
        ]);
        found ??= { journal: identityOf(inspection), holders: seen.flatMap(({ record }) => holdersOf(record)) };
        return withinApproval(planRequest(request, context), approved, context.host);
      },
      onWarning: deployment.onWarning,
      onApplied: (steps) => {
        for (const { seen, record } of steps)
          if (record?.owner && !record.ahead) this.declaredIn.set(seen.location, run);
      },
    });
    return { ...outcome, found };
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

  history(scope: Scope): Promise<HostRun[]> {
    return readHistory(this.remote, scope);
  }

  async rollback({ run, scope, undo, dryRun, approved }: Rollback): Promise<Outcome> {
    checkRequest(this.remote.name, { runs: [run, ...undo] });
    if (undo.length === 0 && !dryRun) return { changes: [], failures: [] };
    const { items, warnings } = await readUndoItems(this.remote, scope, undo, !dryRun);
    const request: JobRequest = {
      info: { run, scope, kind: "rollback", claims: items.some(({ claimed }) => claimed), undoes: undo },
      question: {
        paths: [...new Set(items.flatMap(({ location, path, above = {} }) => [location, path, ...Object.keys(above)]))],
        links: items.filter(({ record }) => record && followsLink(record.settings)).map(({ path }) => path),
        // The records of the scope's paths tell where a folder has been moved to.
        holders: [scope],
        copies: dryRun ? mergeUndoItems(items).flatMap(({ before }) => showableCopy(before)) : [],
        texts: "none",
      },
      plan: (context) => withinApproval(planRollback(items, scope, context), approved, context.host),
      whole: true,
      secretServices: new Set(items.flatMap(({ service }) => (service?.secret ? service.name : []))),
    };
    return dryRun ? rehearse(this.remote, request) : this.perform(request, warnings);
  }

  async remembers(resource: string): Promise<boolean> {
    return (await this.formerHolders([])).has(resource);
  }

  spares(): Promise<Spares> {
    return findSpares(this.remote);
  }

  prune(spares: Spares): Promise<void> {
    return discardSpares(this.remote, spares);
  }

  private perform(request: JobRequest, warnings: string[] = []): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      const job = new Job(request, resolve, reject);
      job.warn(warnings);
      this.queueJob(job);
    });
  }
}
