// Plans without writing: surveys and dry runs.

import { combineErrors, groupBy } from "../common/index.js";
import type { Inspection, PathRecord, PlanContext, Step } from "../plan/index.js";
import { holdersOf, isAmong, pathsOfEntry, planRequest, rowsOf } from "../plan/index.js";
import type { Change, Holder } from "../plan/types.js";
import { inquire, type Question } from "./inspect.js";
import type { HostInspection } from "./inspection.js";
import type { JobRequest } from "./job.js";
import { scopeId } from "./layout.js";
import type { Remote } from "./shell.js";
import type { JournalIdentity, Outcome, OwnedFile, Survey, SurveyRequest } from "./types.js";

export interface WaitingSurvey {
  request: SurveyRequest;
  resolve(survey: Survey): void;
  reject(error: unknown): void;
}

/** Answers surveys in one round trip. */
export async function runSurveys(remote: Remote, surveys: WaitingSurvey[]): Promise<void> {
  try {
    const answers = await inquire(remote, {
      questions: surveys.map(({ request }) => questionOf(request)),
      use: (inspection) => surveys.map(({ request }) => surveyOf(remote, request, inspection)),
    });
    for (const [at, { resolve }] of surveys.entries()) resolve(answers[at]);
  } catch (error) {
    for (const { reject } of surveys) reject(error);
  }
}

/** The outcome that a request would have, with texts for a diff. Nothing is written. */
export async function rehearse(remote: Remote, { question, plan, whole }: JobRequest): Promise<Outcome> {
  const { inspection, steps, problems } = await inquire(remote, {
    questions: [{ ...question, texts: "changed" }],
    use: (seen) => ({ inspection: seen, ...plan(previewContext(remote, seen)) }),
  });
  const failures = [...groupBy(problems, ({ service }) => (whole ? undefined : service))].map(([service, some]) => ({
    ...(service !== undefined && { service }),
    error: combineErrors(some.map(({ error }) => error)),
  }));
  const recovery = inspection.pending && recoveryRows(inspection, steps);
  return { changes: rowsOf(steps), failures, ...(recovery && { recovery }) };
}

/** Nothing differs, and nothing is in the way or left over. */
export function isSettled({ changes, problems, unfinished }: Survey): boolean {
  return !unfinished && problems.length === 0 && changes.every(({ action }) => action === "none");
}

export function identityOf({ self, journalPlace }: Inspection): JournalIdentity {
  return { account: self.owner, place: journalPlace };
}

function questionOf({ owner, formerly = [], files, allTexts }: SurveyRequest): Question {
  return { files, owners: [owner, ...formerly], texts: allTexts ? "all" : "changed" };
}

function surveyOf(remote: Remote, survey: SurveyRequest, inspection: HostInspection): Survey {
  const { owner, formerly = [], allTexts } = survey;
  const owners = [owner, ...formerly];
  const request = { ...survey, owners, claim: { resource: "", ...owner }, services: {} };
  const { steps, problems } = planRequest(request, previewContext(remote, inspection, allTexts));
  const ours = (record: PathRecord | undefined): Holder | undefined =>
    holdersOf(record).find((holder) => isAmong(holder, owners));
  const declared = new Set(survey.files.flatMap(pathsOfEntry));
  const placeOf = (path: string): string | undefined => (declared.has(path) ? inspection.at(path).place : undefined);
  const partsOf = groupBy(rowsOf(steps), ({ partOf }) => partOf);
  const { pending } = inspection;
  return {
    changes: rowsOf(steps),
    problems: problems.map(({ path, error }) => ({ path, error, place: placeOf(path) })),
    owned: owners
      .flatMap((each) => inspection.ownedBy(each))
      .flatMap(({ record }): OwnedFile | [] => {
        const holder = ours(record);
        if (!holder || !record || record.linkTo !== undefined) return [];
        const { settings, service, sha256 } = record;
        return { path: holder.path, resource: holder.resource, settings, ...(service && { service }), sha256 };
      }),
    releases: steps.flatMap(({ change, seen, record }) => {
      const holder = ours(seen.record);
      const retain = seen.record?.settings.retain === true;
      const parts = partsOf.get(change.path) ?? [];
      return holder && !ours(record) ? { change, parts, resource: holder.resource, retain } : [];
    }),
    journal: identityOf(inspection),
    recovery: recoveryRows(inspection, steps),
    // Another scope's transaction that is still running is no concern of this one.
    unfinished: pending !== undefined && (!pending.running || owners.some((each) => scopeId(each) === pending.scopeId)),
  };
}

/**
 * The rows for what undoing an interrupted run changes.
 * They show no content, since the records that would say whether it is secret may not have been written.
 */
function recoveryRows({ halfChanged, pending }: HostInspection, steps: Step[]): Change[] {
  const paths = new Map(steps.map(({ seen, change }) => [seen, change.path]));
  const declared = (location: string): string | undefined =>
    pending?.summary?.paths[pending.paths.findIndex((each) => each.location === location)]?.path;
  return halfChanged.map((seen) => ({
    path: paths.get(seen) ?? declared(seen.location) ?? seen.location,
    action: seen.actual.kind === "absent" ? "remove" : "restore",
    before: { kind: "other", description: "what an interrupted run left" },
    after: seen.actual.kind === "absent" ? { kind: "absent" } : { kind: "other", description: "as before that run" },
    drift: false,
    takeover: false,
    secret: false,
    warnings: [],
    place: seen.place,
  }));
}

function previewContext({ name }: Remote, inspection: Inspection, allTexts = false): PlanContext {
  return { host: name, run: "", inspection, preview: { allTexts }, shelve: (location) => `kept${location}` };
}
