// Says when a stack has more resources than its backend handles well.
import * as pulumi from "@pulumi/pulumi";

/** From about here, saving the state takes longer than all the rest of an update. */
const CROWD = 200;

const counts = new WeakMap<object, number>();

/** Counts one more resource of a program. A preview saves no state, so `pulumi up` warns only once. */
export function countResource(program: object): void {
  const count = (counts.get(program) ?? 0) + 1;
  counts.set(program, count);
  if (count !== CROWD + 1 || pulumi.runtime.isDryRun() || !savesWholeState()) return;
  void pulumi.log.warn(
    `This stack has more than ${CROWD} resources, and its backend rewrites the whole state for each, so the time of ` +
      "an update grows with the square of their number. Set resourcePer to host, or put the files in a FileSet.",
  );
}

/** Every self-managed backend gives its stacks this organization. */
function savesWholeState(): boolean {
  const skips = /^(1|true)$/i.test(process.env.PULUMI_SKIP_CHECKPOINTS ?? "");
  try {
    return !skips && pulumi.getOrganization() === "organization";
  } catch {
    return false;
  }
}
