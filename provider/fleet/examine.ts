// Finds out all that a request would do on each host, wherever the host's files are recorded.

import { groupBy } from "../common/index.js";
import type { Host, Survey } from "../host/types.js";
import type { Briefing } from "../resources/index.js";
import { lostJournalWarning } from "../resources/index.js";
import { findBystanders } from "./bystanders.js";
import { onEachHost, succeeded } from "./each-host.js";
import { surveyFormerJournals, wasElsewhere } from "./former-journals.js";
import type { HostRecords } from "./records.js";
import { recordsOf } from "./records.js";
import type { Run, States } from "./run.js";
import type { Goal } from "./stack-briefing.js";
import { briefStack, companyOf } from "./stack-briefing.js";
import type { HostView, Sighting } from "./stack-view.js";
import { viewStack } from "./stack-view.js";
import type { Attempt, Destination } from "./types.js";

export interface Findings extends HostRecords, HostView {
  /** Of today's journal. */
  survey: Survey;
  /** The journals that have a transaction to end first. */
  interrupted: Host[];
}

export interface Examination<Host extends Destination> {
  attempts: Attempt<Host, Findings>[];
  /** What the provider must know in order to do just that. */
  briefings: Briefing[];
}

/** A host that cannot be reached fails alone. Those in `skip` are not tried again, but what they declare still counts. */
export async function examine<Host extends Destination>(
  run: Run,
  goals: Goal<Host>[],
  states: States,
  skip: ReadonlySet<string> = new Set(),
): Promise<Examination<Host>> {
  const stacks = new Map(
    [...groupBy(goals, ({ host }) => host.stack)].map(([stack, own]) => [
      stack,
      briefStack(run, own, states.get(stack)),
    ]),
  );
  const companies = new Map([...stacks].map(([stack, briefing]) => [stack, companyOf(briefing)]));
  const goalOf = new Map(goals.map((goal) => [goal.host, goal]));
  const hosts = goals.map(({ host }) => host).filter(({ name }) => !skip.has(name));

  const sightings = await onEachHost(run, "comparing", hosts, async (host, owner, target): Promise<Sighting> => {
    const goal = goalOf.get(target) as Goal<Host>;
    if (goal.error) throw goal.error;
    const state = states.get(target.stack);
    const records = recordsOf(run, target, state);
    const { files } = goal.declaration;
    const survey = await host.survey({
      ...companies.get(target.stack),
      owner,
      formerly: records.formerScopes,
      files,
      force: goal.force,
    });
    const former = await surveyFormerJournals(run, target, records.resources, survey);
    const held = new Set(survey.owned.map(({ resource }) => resource));
    const unheld = records.resources.filter(
      ({ id, outputs }) => !held.has(id) && !wasElsewhere(outputs, target, survey),
    );
    const lost = await lostJournalWarning(host, target.name, unheld);
    if (lost) run.log("warning", lost);
    return { ...records, name: target.name, files, deletes: goal.deletes, state, host, survey, former };
  });

  const views = new Map<Sighting, HostView>();
  for (const [stack, own] of groupBy(succeeded(sightings), ({ host }) => host.stack)) {
    const briefing = stacks.get(stack) as Briefing;
    const seen = own.map(({ value }) => value);
    const bystanders = await findBystanders(run, briefing, seen);
    briefing.hosts.push(...bystanders.map(({ briefed }) => briefed));
    const briefed = new Map(briefing.hosts.map((host) => [host.name, host]));
    for (const [sighting, view] of viewStack(
      seen,
      bystanders.flatMap(({ claims }) => claims),
    )) {
      views.set(sighting, view);
      const approved = view.problems.length > 0 ? [] : view.approved;
      Object.assign(briefed.get(sighting.name) ?? {}, { approved, twins: view.twins });
    }
  }
  const attempts = sightings.map((attempt): Attempt<Host, Findings> => {
    if ("error" in attempt) return attempt;
    const { resources, formerScopes, survey, former, host } = attempt.value;
    const interrupted = [{ host, survey }, ...former.journals]
      .filter((each) => each.survey.unfinished)
      .map((each) => each.host);
    return {
      host: attempt.host,
      value: { resources, formerScopes, survey, interrupted, ...(views.get(attempt.value) as HostView) },
    };
  });
  return { attempts, briefings: [...stacks.values()] };
}
