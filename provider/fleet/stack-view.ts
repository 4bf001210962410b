// Turns the surveys of a stack's hosts into their plans. Rows of several journals, or hosts, may be of one file.

import { groupBy, type TmplError } from "../common/index.js";
import { FleetOptions } from "../engine/index.js";
import type { Recorded, StackState } from "../engine/types.js";
import type { Host, Survey } from "../host/types.js";
import { conflict, editedByHand, signaturesOf, wishesOf } from "../plan/index.js";
import type { Change, DesiredEntry } from "../plan/types.js";
import type { FormerJournals } from "./former-journals.js";
import { describeRoute } from "./former-journals.js";
import type { HostRecords } from "./records.js";
import { withRecovery } from "./recovery.js";

/** All that was seen of one host. */
export interface Sighting extends HostRecords {
  name: string;
  files: DesiredEntry[];
  deletes(resource: Recorded): boolean;
  state: StackState | undefined;
  host: Host;
  survey: Survey;
  former: FormerJournals;
}

export interface HostView {
  /** The plan that is shown. */
  changes: Change[];
  /** The rows of it that ending an interrupted run brings about. */
  recovery: Change[];
  /** The signatures of the other rows that change something. */
  approved: string[];
  problems: TmplError[];
  /** What today's journal has that is to be given back, and what it has that stays though it is not declared. */
  releases: Release[];
  spared: Release[];
  /** The other hosts of the stack that declare one of the same files, as with a shared home. */
  twins: string[];
}

type Release = Survey["releases"][number];

/** A host that declares a file. Its wish is absent if it has no say in this run. */
export interface Claimant {
  place: string | undefined;
  host: string;
  wish?: string;
}

export function viewStack(sightings: Sighting[], bystanders: Claimant[]): Map<Sighting, HostView> {
  const claims = sightings.flatMap(({ name, files, survey }): Claimant[] => {
    const wishes = new Map(files.flatMap((file) => wishesOf(file, file.kind ? undefined : file.content.sha256)));
    return [...declaredRows(survey), ...survey.problems].map(({ path, place }) => ({
      place,
      host: name,
      wish: wishes.get(path),
    }));
  });
  const claimants = groupBy(
    [...claims, ...bystanders].filter(({ place }) => place !== undefined),
    ({ place }) => place,
  );
  return new Map(
    sightings.map((sighting) => [sighting, viewHost(sighting, ({ place }) => claimants.get(place) ?? [])]),
  );
}

function viewHost(sighting: Sighting, claimantsOf: (change: Change) => Claimant[]): HostView {
  const { name, survey, former } = sighting;
  const isRetained = retention(sighting);
  // The provider passes such a path on, and leaves its file alone.
  const staysDeclared = ({ change, parts }: Release): boolean =>
    [change, ...parts].some(({ action }) => action !== "none") && claimantsOf(change).length > 0;
  const goes = (release: Release): boolean => !isRetained(release) && !staysDeclared(release);

  const elsewhere = former.journals.flatMap(({ connection, resources, survey: { releases } }) => {
    const ids = new Set(resources.map(({ id }) => id));
    const where = `This is on ${describeRoute(connection)}, where it was last deployed.`;
    return releases
      .filter(({ resource }) => ids.has(resource))
      .map((release) => ({ ...release, change: { ...release.change, warnings: [where, ...release.change.warnings] } }));
  });
  const ours = new Map(elsewhere.map(({ change }) => [change.place, change]));
  const declared = declaredRows(survey).map((row) => {
    const earlier = row.place === undefined ? undefined : ours.get(row.place);
    return earlier ? { ...row, takeover: false, drift: earlier.drift } : row;
  });
  const releases = survey.releases.filter(goes);
  const rows = [...declared, ...[...releases, ...elsewhere.filter(goes)].flatMap(rowsOfRelease)];
  const surveys = [survey, ...former.journals.map((journal) => journal.survey)];
  const seen = [...survey.changes, ...elsewhere.map(({ change }) => change)];
  return {
    ...withRecovery(
      rows,
      surveys.flatMap(({ recovery }) => recovery),
    ),
    approved: signaturesOf(rows),
    problems: [
      ...surveys.flatMap(({ problems }) => problems.map(({ error }) => error)),
      ...declared.flatMap((row) => [conflictAt(row, name, claimantsOf(row)), handEditAt(row, sighting)].flat()),
    ],
    releases,
    spared: survey.releases.filter((release) => !goes(release)),
    twins: [...new Set(seen.flatMap(claimantsOf).map(({ host }) => host))].filter((host) => host !== name),
  };
}

function rowsOfRelease({ change, parts }: Release): Change[] {
  return [change, ...parts];
}

function declaredRows({ changes, releases }: Survey): Change[] {
  const released = new Set(releases.flatMap(rowsOfRelease));
  return changes.filter((change) => !released.has(change));
}

/** Whether Pulumi keeps, or has kept, the file of a resource that goes. A protected fleet loses no file in any way. */
function retention({ resources, deletes, state }: Sighting): (release: Release) => boolean {
  const options = FleetOptions.of(state);
  const recorded = new Map(resources.map((resource) => [resource.id, resource]));
  const { protect, retainOnDelete } = options.ofFleet;
  return ({ resource: id, retain }) => {
    const resource = recorded.get(id);
    return Boolean(
      resource
        ? deletes(resource) && options.ofMember(resource.name).retainOnDelete
        : retain || retainOnDelete || protect,
    );
  };
}

function conflictAt({ path }: Change, host: string, claimants: Claimant[]): TmplError[] {
  const own = claimants.find((each) => each.host === host);
  const rival = claimants.find(({ wish }) => wish !== undefined && wish !== own?.wish);
  return rival ? [conflict(host, path, rival.host)] : [];
}

/** `on_drift: fail` for an edit that only a former journal shows. The survey has refused those that today's shows. */
function handEditAt({ path, drift, action }: Change, { name, files }: Sighting): TmplError[] {
  if (!drift || action !== "update") return [];
  return files.some((file) => file.path === path && !file.kind && file.onDrift === "fail")
    ? [editedByHand(name, path)]
    : [];
}
