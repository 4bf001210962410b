// How the readers of an inventory collect their mistakes, each with its place.

import { combineErrors, ExitCode, TmplError } from "../common/index.js";

export function mistake(message: string): TmplError {
  return new TmplError(ExitCode.config, message);
}

/** A mistake after which reading stops, since each further line would only repeat it. */
export class Excess extends TmplError {
  /** Its message starts with a place already, so an outer step adds none. */
  isPlaced = false;

  constructor(message: string) {
    super(ExitCode.config, message);
  }
}

/** Runs one step of reading, and keeps its mistake, with the place, so that all of them can be reported together. */
export function attempt(errors: TmplError[], place: string | undefined, step: () => void): void {
  try {
    step();
  } catch (error) {
    if (!(error instanceof TmplError)) throw error;
    if (error instanceof Excess) {
      if (place === undefined || error.isPlaced) throw error;
      throw Object.assign(new Excess(`${place}: ${error.message}`), { isPlaced: true });
    }
    const lines = error.message.split("\n").map((line) => `${place}: ${line}`);
    errors.push(place === undefined ? error : new TmplError(error.exitCode, lines.join("\n")));
  }
}

export function throwAll(errors: readonly TmplError[]): void {
  if (errors.length > 0) throw combineErrors(errors);
}
