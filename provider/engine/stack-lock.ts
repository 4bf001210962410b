import { programOf } from "./inline-program.js";
import { STACK_TYPE, urnOf } from "./names.js";
import type { Operation } from "./operations.js";
import { updateStack } from "./operations.js";
import type { StackState } from "./types.js";

/**
 * Does some work while the engine holds the stack's lock, in an update that touches no resource. If the stack is
 * locked, or its key is wrong, the work is not begun.
 */
export async function withStackLock<Result>(
  operation: Omit<Operation, "state" | "targets">,
  state: StackState,
  work: () => Promise<Result>,
): Promise<Result> {
  const root = state.resources.find(({ type }) => type === STACK_TYPE);
  const targets = [root?.urn ?? urnOf(operation.engine.project, operation.stack, [STACK_TYPE], "*")];
  let result: Promise<Result> | undefined;
  const program = programOf(state, () => {
    result = work();
    return result;
  });
  await updateStack({ ...operation, state, targets }, program).catch((error) => {
    // What was done counts, though the engine was stopped meanwhile.
    if (result === undefined) throw error;
  });
  return result as Promise<Result>;
}
