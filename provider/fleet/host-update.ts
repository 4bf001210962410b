import { ExitCode, TmplError } from "../common/index.js";
import { recordedOn, requireOnlyFleet } from "../engine/index.js";
import type { Recorded, StackState } from "../engine/types.js";
import { isSettled } from "../host/index.js";
import type { Survey } from "../host/types.js";
import type { DesiredFile } from "../plan/types.js";
import { actingUser, compare, expectedOutputs } from "../resources/index.js";
import { DEFAULT_FLEET, groupFiles } from "../site/index.js";
import type { Member } from "../site/types.js";
import type { ConnectionOptions } from "../transport/types.js";
import { scopeOf } from "./each-host.js";
import type { Findings } from "./inspect.js";
import type { Run } from "./run.js";
import type { FleetHost } from "./selection.js";
import type { Destination } from "./types.js";

/** What the engine has to do for one host. */
export interface HostUpdate extends Findings {
  host: FleetHost;
  fleet: string;
  members: Member[];
  /** Those of them that the engine has to create or update. */
  due: Member[];
  /** The resources that it has to delete, or whose last operation it has to settle. */
  obsolete: Recorded[];
  /** The earlier connection, if it led to another machine or home. The survey has not seen the files there. */
  movedFrom?: ConnectionOptions;
  /** The state, the journal and the files all match the configuration, so the engine would do nothing. */
  current: boolean;
}

/** Compares a host's declaration with its stack's state, and marks for repair what matches there but not on the host. */
export function planHostUpdate(
  run: Run,
  host: FleetHost,
  { declaration, survey }: Findings,
  state: StackState,
): HostUpdate {
  const fleet = requireOnlyFleet(state, host.stack) ?? DEFAULT_FLEET;
  const { stack } = scopeOf(run, host);
  const recorded = recordedOn(state, host.name);
  const byName = new Map(recorded.map((resource) => [resource.name, resource]));
  // By name, since one that was replaced and waits to be deleted shares its name with its successor.
  const unsettled = new Set(recorded.filter((resource) => resource.unsettled).map(({ name }) => name));
  const matchesHost = hostMatcher(survey);

  const due: Member[] = [];
  let movedFrom: ConnectionOptions | undefined;
  const members = groupFiles({ host, declaration }, fleet);
  for (const member of members) {
    const resource = byName.get(member.name);
    if (resource === undefined) {
      due.push(member);
      continue;
    }
    const { changes, replaces } = compare(resource.outputs, expectedOutputs(member, stack));
    member.repair = !changes && (unsettled.has(member.name) || !matchesHost(member, resource.id));
    if (changes || member.repair) due.push(member);
    if (replaces.length > 0) movedFrom = resource.outputs.connection;
  }
  const declared = new Set(members.map(({ name }) => name));
  const obsolete = recorded.filter(({ name }) => unsettled.has(name) || !declared.has(name));
  refuseChangeOfBoth(
    host,
    declaration.files,
    recorded.filter(({ name }) => !declared.has(name)),
  );
  const current = isSettled(survey) && due.length + obsolete.length === 0;
  return { host, declaration, survey, fleet, members, due, obsolete, movedFrom, current };
}

/** A resource that goes is deleted as its own user, whose journal would not know that the file has a new owner. */
function refuseChangeOfBoth({ name, connection }: Destination, files: DesiredFile[], leaving: Recorded[]): void {
  const shared = new Set(files.map(({ path }) => path).filter((path) => path.startsWith("/")));
  const isHazard = ({ outputs }: Recorded): boolean =>
    actingUser(outputs.connection) !== actingUser(connection) &&
    Object.keys(outputs.files).some((path) => shared.has(path));
  if (!leaving.some(isHazard)) return;
  throw new TmplError(
    ExitCode.usage,
    `${name}: both the user and the grouping of its files have changed, which would remove them. Change one at a time.`,
  );
}

/** Whether the journal gives a resource exactly the files that it declares, and none of them has to change. */
function hostMatcher({ changes, owned }: Survey): (member: Member, id: string) => boolean {
  const changing = new Set(changes.filter(({ action }) => action !== "none").map(({ path }) => path));
  const owners = new Map(owned.map(({ path, resource }) => [path, resource]));
  const counts = new Map<string, number>();
  for (const { resource } of owned) counts.set(resource, (counts.get(resource) ?? 0) + 1);
  return ({ files }, id) =>
    counts.get(id) === files.length &&
    files.every(({ path, symlink }) => owners.get(path) === id && !changing.has(path) && !changing.has(symlink ?? ""));
}
