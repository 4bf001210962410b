// Compares what is declared for a host with its stack's state, to find the resources that have work.

import { FleetOptions } from "../engine/index.js";
import type { Recorded, StackState } from "../engine/types.js";
import { pathsOfEntry } from "../plan/index.js";
import type { DesiredEntry } from "../plan/types.js";
import type { Declaration } from "../render/types.js";
import type { Comparison } from "../resources/index.js";
import { compare, expectedOutputs, forStorage } from "../resources/index.js";
import { groupFiles } from "../site/index.js";
import type { Member, RenderedHost, Rendering } from "../site/types.js";
import { scopeOf } from "./each-host.js";
import type { Findings } from "./examine.js";
import { wasElsewhere } from "./former-journals.js";
import { recordsOf } from "./records.js";
import { hasChanges } from "./results.js";
import type { Run } from "./run.js";
import type { FleetHost } from "./selection.js";
import type { Goal } from "./stack-briefing.js";

/** A host's resources, against those of the state. */
export interface Lineup extends Goal<FleetHost> {
  declaration: Declaration<DesiredEntry>;
  members: Member[];
  /** By name, for the members that the state has. */
  comparisons: Map<string, Comparison & { resource: Recorded }>;
}

/** What the engine has to do for one host. */
export interface HostUpdate extends Findings, RenderedHost<FleetHost> {
  members: Member[];
  /** Those of them that the engine has to create or update. */
  due: Member[];
  /** The resources that it has to delete, or whose last operation it has to settle. */
  obsolete: Recorded[];
  /** The state, the journal and the files all match the configuration, so the engine would do nothing. */
  current: boolean;
}

export function lineUp(run: Run, rendered: Rendering<FleetHost>, state: StackState | undefined): Lineup {
  const { host } = rendered;
  const declaration = "declaration" in rendered ? rendered.declaration : { configFile: "", files: [], services: {} };
  const folder = run.engine.project.programFolder;
  const { stack } = scopeOf(run, host);
  const options = FleetOptions.of(state);
  const members = groupFiles({ host, declaration }, options.fleetName).map((member) =>
    forStorage(member, folder, options.ofMember(member.name).retainOnDelete),
  );
  // One that was replaced and waits to be deleted shares its name with its successor.
  const live = recordsOf(run, host, state).resources.filter(({ replaced }) => !replaced);
  const byName = new Map(live.map((resource) => [resource.name, resource]));
  const comparisons = new Map(
    members.flatMap((member) => {
      const resource = byName.get(member.name);
      return resource
        ? [[member.name, { ...compare(resource.outputs, expectedOutputs(member, stack), folder), resource }] as const]
        : [];
    }),
  );
  const deletes = (resource: Recorded): boolean => {
    const comparison = comparisons.get(resource.name);
    return comparison?.resource !== resource || comparison.replaces.length > 0;
  };
  const error = "error" in rendered ? rendered.error : undefined;
  const { force, inventory, hosts, limit } = host.settings;
  const isWholeInventory = inventory !== undefined && hosts === undefined && limit === undefined;
  return { host, error, declaration, force, isWholeInventory, members, comparisons, deletes };
}

/** Marks for repair what matches the state but not the host. */
export function planHostUpdate({ host, declaration, members, comparisons }: Lineup, findings: Findings): HostUpdate {
  const { resources, survey } = findings;
  const unsettled = new Set(resources.filter((resource) => resource.unsettled).map(({ name }) => name));
  const matchesHost = hostMatcher(findings);
  const due = members.filter((member) => {
    const comparison = comparisons.get(member.name);
    if (comparison === undefined || comparison.changes) return true;
    const { id, outputs } = comparison.resource;
    member.repair = unsettled.has(member.name) || wasElsewhere(outputs, host, survey) || !matchesHost(member, id);
    return member.repair;
  });
  const obsolete = resources.filter(({ name }) => unsettled.has(name) || !comparisons.has(name));
  const hasWork =
    hasChanges(findings) || findings.interrupted.length + findings.releases.length + due.length + obsolete.length > 0;
  return { ...findings, host, declaration, members, due, obsolete, current: !hasWork };
}

/** Whether the journal gives a resource just the files that it declares, and none of them has to change. */
function hostMatcher({ survey, releases }: Findings): (member: Member, id: string) => boolean {
  const changing = new Set(
    survey.changes.filter(({ action }) => action !== "none").map(({ path, partOf }) => partOf ?? path),
  );
  const owned = new Set(survey.owned.map(({ path, resource }) => `${resource} ${path}`));
  const releasing = new Set(releases.map(({ resource }) => resource));
  return ({ files }, id) =>
    !releasing.has(id) &&
    files.every((entry) => owned.has(`${id} ${entry.path}`) && !pathsOfEntry(entry).some((path) => changing.has(path)));
}
