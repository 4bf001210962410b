import { combineErrors, groupBy } from "../common/index.js";
import type { Inspection, PlanContext } from "../plan/index.js";
import { planRequest } from "../plan/index.js";
import { inspect, type Question } from "./inspect.js";
import type { HostInspection } from "./inspection.js";
import type { JobRequest } from "./job.js";
import { scopeId } from "./layout.js";
import type { Remote } from "./shell.js";
import type { Outcome, OwnedFile, Survey, SurveyRequest } from "./types.js";

export interface WaitingSurvey {
  request: SurveyRequest;
  resolve(survey: Survey): void;
  reject(error: unknown): void;
}

/** Answers surveys in one round trip. */
export async function runSurveys(remote: Remote, surveys: WaitingSurvey[]): Promise<void> {
  try {
    const report = await inspect(
      remote,
      surveys.map(({ request }) => questionOf(request)),
    );
    for (const { request, resolve } of surveys) resolve(surveyOf(remote, request, report));
  } catch (error) {
    for (const { reject } of surveys) reject(error);
  }
}

/** The outcome that a request would have, with texts for a diff. Nothing is written. */
export async function rehearse(remote: Remote, { question, plan, whole }: JobRequest): Promise<Outcome> {
  const { steps, problems } = plan(previewContext(remote, await inspect(remote, [{ ...question, texts: "changed" }])));
  const failures = [...groupBy(problems, ({ service }) => (whole ? undefined : service))].map(([service, some]) => ({
    ...(service !== undefined && { service }),
    error: combineErrors(some.map(({ error }) => error)),
  }));
  return { changes: steps.map(({ change }) => change), failures };
}

function questionOf({ owner, files, allTexts }: SurveyRequest): Question {
  return { files, owners: [owner], texts: allTexts ? "all" : "changed" };
}

function surveyOf(remote: Remote, { owner, files, allTexts, force }: SurveyRequest, report: HostInspection): Survey {
  const request = { files, owners: [owner], claim: { resource: "", ...owner }, services: {}, force };
  const { steps, problems } = planRequest(request, previewContext(remote, report, allTexts));
  const { pending } = report;
  return {
    changes: steps.map(({ change }) => change),
    problems: problems.map(({ path, error }) => ({ path, error })),
    owned: report.ownedBy(owner).flatMap(({ record }): OwnedFile | [] => {
      if (!record?.owner || record.sha256 === undefined) return [];
      const { path, settings, service, sha256 } = record;
      return { path, resource: record.owner.resource, settings, ...(service && { service }), sha256 };
    }),
    // Another scope's transaction that is still running is no concern of this one.
    unfinished: pending !== undefined && (!pending.running || pending.scopeId === scopeId(owner)),
  };
}

function previewContext({ name }: Remote, inspection: Inspection, allTexts = false): PlanContext {
  return { host: name, run: "", inspection, preview: { allTexts }, shelve: (location) => `kept${location}` };
}

/** Nothing differs, and nothing is in the way or left over. */
export function isSettled({ changes, problems, unfinished }: Survey): boolean {
  return !unfinished && problems.length === 0 && changes.every(({ action }) => action === "none");
}
