import { ExitCode, TmplError } from "../../errors.js";
import type { Survey } from "../../host/types.js";
import type { DesiredFile } from "../../plan/types.js";
import { actingUser, compare } from "../../resources/compare.js";
import { DEFAULT_FLEET, groupFiles, type Member, namePatterns } from "../../resources/grouping.js";
import { expectedOutputs } from "../../resources/inputs.js";
import { isSettled } from "../../resources/observe.js";
import { hostNameOf, ResourceType } from "../../resources/state.js";
import type { ConnectionOptions } from "../../transport/types.js";
import { type Recorded, requireOnlyFleet, type StackState, urnOf } from "../engine/stack-state.js";
import { type Context, scopeOf } from "./context.js";
import type { Destination } from "./hosts.js";
import type { Inspected } from "./inspect.js";

/** What the engine has to do for one host. */
export interface Work extends Inspected {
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

/** Beyond this, a list of URNs could outgrow a command line. */
export const MOST_TARGETS = 1000;

/** Compares a host's declaration with its stack's state, and marks for repair what matches there but not on the host. */
export function findWork(context: Context, { host, value }: Inspected, state: StackState): Work {
  const { declaration, survey } = value;
  const fleet = requireOnlyFleet(state, host.stack) ?? DEFAULT_FLEET;
  const { stack } = scopeOf(context, host);
  const recorded = recordedOn(state, host.name);
  const byName = new Map(recorded.map((resource) => [resource.name, resource]));
  // By name, since one that was replaced and waits to be deleted shares its name with its successor.
  const unsettled = new Set(recorded.filter((resource) => resource.unsettled).map(({ name }) => name));
  const matchesHost = hostMatcher(survey);

  const due: Member[] = [];
  let movedFrom: ConnectionOptions | undefined;
  const members = groupFiles(host, declaration, { ...host.settings, fleet });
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
  return { host, value, fleet, members, due, obsolete, movedFrom, current };
}

/** The URNs of just the resources that have work, where the others outnumber them. Each costs the engine 10 ms. */
export function exactTargetsOf({ engine }: Context, state: StackState, work: Work[]): string[] | undefined {
  const urns = work.flatMap(({ host, due, obsolete }) => [
    ...due.map(({ type, name }) => urnOf(engine, host.stack, [ResourceType.Fleet, ResourceType[type]], name)),
    ...obsolete.map(({ urn }) => urn),
  ]);
  const isWorthIt = urns.length > 0 && urns.length <= Math.min(state.recorded.length / 2, MOST_TARGETS);
  // The engine would take a star for a wildcard, and delete what that matched and the program left out.
  return isWorthIt && !urns.some((urn) => urn.includes("*")) ? urns : undefined;
}

export function recordedOn({ recorded }: StackState, host: string): Recorded[] {
  return recorded.filter(({ outputs }) => hostNameOf(outputs) === host);
}

/** What confines an operation to these hosts' resources in a fleet; nothing if the stack has no others. */
export function targetsOf(
  { engine }: Context,
  stack: string,
  state: StackState,
  hosts: string[],
): string[] | undefined {
  const chosen = new Set(hosts);
  if (state.recorded.every(({ outputs }) => chosen.has(hostNameOf(outputs)))) return undefined;
  return hosts.flatMap((host) =>
    Object.entries(namePatterns(host)).flatMap(([type, names]) =>
      names.map((name) => urnOf(engine, stack, [ResourceType.Fleet, ResourceType[type as Member["type"]]], name)),
    ),
  );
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
