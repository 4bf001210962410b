// The provider's delete, and the half of an update that leaves a former user's journal.

import { ExitCode, TmplError } from "../common/index.js";
import type { Outcome } from "../host/types.js";
import { handOver } from "./hand-over.js";
import type { Journal } from "./journals.js";
import type { Subject } from "./operation.js";
import { apply, currentRun, Unfinished, UPDATE_FIRST } from "./operation.js";
import type { Outputs } from "./state.js";
import { pathsOf } from "./state.js";

/** Gives back what a resource holds, but for what the stack still declares on the same machine. */
export async function giveBack(subject: Subject, state: Outputs, journals: Journal[]): Promise<void> {
  const { claim, name, declarations } = subject;
  const services = { ...state.services, ...declarations.servicesOf(name) };
  for (const { connection } of journals) {
    const { keep, finish } = await handOver({
      run: currentRun(),
      claim,
      connection,
      paths: pathsOf(state),
      isWhole: true,
      declarations,
      isNamed: state.host !== undefined,
    });
    const { failures } = await apply(subject, connection, { files: [], services, keep });
    if (failures.length > 0) throw new Unfinished(failures.map((failure) => withAdvice(failure, subject)));
    await finish();
  }
}

function withAdvice({ service, error }: Outcome["failures"][number], { name, declarations }: Subject): TmplError {
  if (error.exitCode !== ExitCode.service || Object.hasOwn(declarations.servicesOf(name), service ?? "")) return error;
  const advice = `These are the commands of the last update. To correct them, ${UPDATE_FIRST}.`;
  return new TmplError(error.exitCode, `${error.message}\n${advice}`);
}
