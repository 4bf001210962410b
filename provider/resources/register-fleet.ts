// The one place where a fleet's resources are registered, for `Fleet` and for the command's own program alike.
import type * as pulumi from "@pulumi/pulumi";
import type { Member } from "../site/types.js";
import type { Briefing, HostBriefing } from "./briefing.js";
import { declare, hasFailed, ManagedFiles } from "./register.js";
import type { Inputs } from "./state.js";
import { seal } from "./wire.js";

export interface FleetRegistration {
  /** A wave is registered once the engine has dealt with the one before. */
  waves: Member[][];
  /** The members to register, if the operation's targets leave out the others. Default: all. */
  only?: ReadonlySet<Member>;
  secrets: ReadonlySet<string>;
  dependsOn?: pulumi.Resource[];
  /** Every host, for a provider that the command has not briefed. */
  briefed?: HostBriefing[];
  /** A member's options, where no program of the user's is there to give them. */
  optionsOf?(name: string): pulumi.CustomResourceOptions;
}

export async function registerFleet(parent: pulumi.ComponentResource, fleet: FleetRegistration): Promise<void> {
  const { only, secrets, briefed, optionsOf, dependsOn: dependencies = [] } = fleet;
  const waves = fleet.waves.map((wave) =>
    wave
      .map((member) => ({ member, finish: declare(member.name, member, secrets) }))
      .filter(({ member }) => only?.has(member) ?? true),
  );
  const [first] = waves.flat();
  const inputsFor = (resource: typeof first): Inputs => {
    const inputs = resource.finish();
    if (!briefed || resource !== first) return inputs;
    return { ...inputs, briefing: seal(JSON.stringify({ stack: inputs.stack, hosts: briefed } satisfies Briefing)) };
  };
  let failed: pulumi.Resource | undefined;
  for (const wave of waves) {
    // A wave that we left out after a failure would be deleted. One that depends on the failed resource is skipped.
    const dependsOn = [...dependencies, ...(failed ? [failed] : [])];
    const resources = withoutStackTraces(() =>
      wave.map((each) => {
        const { type, name } = each.member;
        return new ManagedFiles(type, name, inputsFor(each), { ...optionsOf?.(name), parent, dependsOn });
      }),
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
