// A path may be refused on account of a holder who is in truth this stack under an earlier name, or a host that has
// gone elsewhere. The engine tells no provider of either.

import { remember } from "../common/index.js";
import type { Holder } from "../plan/types.js";
import type { ConnectionOptions } from "../transport/types.js";
import type { Declarations } from "./declarations.js";
import type { Subject } from "./operation.js";
import { reachHost } from "./reach.js";
import type { Outputs } from "./state.js";
import { isManaged } from "./state.js";

/** Asks about the holders of a refused deployment's paths, and says whether it is worth another try. */
export async function learnsMore({ claim, name, declarations }: Subject, holders: Holder[]): Promise<boolean> {
  const strangers = holders.map(({ stack }) => stack).filter((stack) => stack !== claim.stack);
  const names = declarations.isPlanned || strangers.length === 0 ? undefined : await askForFormerNames(claim.stack);
  const former = strangers.filter((stack) => names?.has(stack));
  for (const stack of former) declarations.formerStacks.add(stack);

  const sharers = holders.filter(({ stack, host }) => stack === claim.stack && host !== name);
  const distinct = [...new Map(sharers.map((holder) => [holder.resource, holder])).values()];
  const gone = await Promise.all(
    distinct.map(async (holder) => ((await hasLeft(holder, declarations)) ? [holder] : [])),
  );
  for (const { resource } of gone.flat()) declarations.departed.add(resource);
  return former.length + gone.flat().length > 0;
}

/** Whether the holder's host answers, from a journal that does not have it. */
async function hasLeft(holder: Holder, declarations: Declarations): Promise<boolean> {
  const holds = (connection: ConnectionOptions): Promise<boolean> =>
    reachHost(holder.host, connection)
      .estate.look([], [holder])
      .then(
        (inspection) => inspection.ownedBy(holder).length > 0,
        () => true,
      );
  const answers = await Promise.all(declarations.connectionsOf(holder.host).map(holds));
  return answers.length > 0 && !answers.includes(true);
}

const asked = new Map<string, Promise<Set<string>>>();

/** The stacks that a stack's resources name as theirs. Empty if the engine will not say. */
function askForFormerNames(stack: string): Promise<Set<string>> {
  return remember(asked, stack, () => ask(stack.slice(stack.indexOf("/") + 1)));
}

async function ask(stack: string): Promise<Set<string>> {
  const { execa } = await import("execa");
  const options = { env: { PULUMI_SKIP_UPDATE_CHECK: "true" }, maxBuffer: Number.POSITIVE_INFINITY, reject: false };
  const { stdout, failed } = await execa(
    "pulumi",
    ["stack", "export", `--stack=${stack}`, "--non-interactive"],
    options,
  );
  const resources: { type: string; outputs?: Outputs }[] = failed
    ? []
    : (JSON.parse(stdout).deployment?.resources ?? []);
  const ours = resources.filter(({ type }) => isManaged(type));
  return new Set(ours.flatMap(({ outputs }) => outputs?.stack ?? []));
}
