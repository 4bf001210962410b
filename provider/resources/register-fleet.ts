// The one place where a fleet's resources are registered, for `Fleet` and for the command's own program alike.
import type * as pulumi from "@pulumi/pulumi";
import type { Member } from "../site/types.js";
import { declare, hasFailed, ManagedFiles } from "./register.js";

export interface FleetRegistration {
  /** A wave is registered once the engine has dealt with the one before. */
  waves: Member[][];
  /** The members to register, if the operation's targets leave out the others. Default: all. */
  only?: ReadonlySet<Member>;
  secrets: ReadonlySet<string>;
  dependsOn?: pulumi.Resource[];
}

export async function registerFleet(parent: pulumi.ComponentResource, fleet: FleetRegistration): Promise<void> {
  const { only, secrets, dependsOn: dependencies = [] } = fleet;
  const waves = fleet.waves.map((wave) =>
    wave
      .map((member) => ({ member, finish: declare(member.name, member, secrets) }))
      .filter(({ member }) => only?.has(member) ?? true),
  );
  let failed: pulumi.Resource | undefined;
  for (const wave of waves) {
    // A wave that we left out after a failure would be deleted. One that depends on the failed resource is skipped.
    const dependsOn = [...dependencies, ...(failed ? [failed] : [])];
    const resources = withoutStackTraces(() =>
      wave.map(({ member, finish }) => new ManagedFiles(member.type, member.name, finish(), { parent, dependsOn })),
    );
    // The program waits, where `dependsOn` would store an edge from each file to each file of the wave before.
    if (wave !== waves.at(-1)) failed ??= await findFailed(resources);
  }
}

async function findFailed(resources: ManagedFiles[]): Promise<ManagedFiles | undefined> {
  return resources[(await Promise.all(resources.map(hasFailed))).indexOf(true)];
}

/** The SDK takes dozens of traces for each resource and stores one, though these would all lead to the same line. */
function withoutStackTraces<Result>(register: () => Result): Result {
  const { stackTraceLimit, prepareStackTrace } = Error;
  Object.assign(Error, { stackTraceLimit: 0, prepareStackTrace: String });
  try {
    return register();
  } finally {
    Object.assign(Error, { stackTraceLimit, prepareStackTrace });
  }
}
