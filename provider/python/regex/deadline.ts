import { createContext, Script } from "node:vm";
import { currentBudget } from "../budget.js";

/** A search that cannot take more steps than this runs unwatched, since watching starts a thread. */
const HARMLESS_STEPS = 1e9;

let watch: { script: Script; context: { search?: () => unknown } } | undefined;

/** The most steps that backtracking could take in a text of some length. It errs on the high side. */
export function worstCaseOf(pattern: string): (length: number) => number {
  const bare = pattern.replace(/\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|(?<=\()\?/gs, "x");
  const count = (signs: RegExp): number => bare.match(signs)?.length ?? 0;
  const [repetitions, choices] = [count(/[*+{]/g), count(/[?|]/g)];
  const repeatsGroup = /\)\s*[*+{]/.test(bare);
  return (length) =>
    2 ** choices * (repeatsGroup ? (repetitions + choices + 1) ** length : length ** (repetitions + 1));
}

/** Runs a search within the render's time. Nothing but V8 itself can interrupt one. */
export function watched<Result>(steps: number, search: () => Result): Result {
  const budget = currentBudget();
  if (!budget || steps <= HARMLESS_STEPS || watch?.context.search) return search();
  watch ??= { script: new Script("search()"), context: createContext({}) };
  watch.context.search = search;
  try {
    return watch.script.runInContext(watch.context, { timeout: Math.min(Math.ceil(budget.seconds * 1000), 2 ** 31) });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw budget.exceeded(`${budget.seconds} s for a regular expression`);
  } finally {
    watch.context.search = undefined;
  }
}
