import { combineErrors, ExitCode, TmplError } from "../common/index.js";

/** The mistakes found so far, so that all of them can be reported together. */
export class Problems {
  readonly errors = new Set<TmplError>();
  readonly warnings = new Set<string>();
  /** Mistakes only outside Ansible's dialect. They wait here, because a file is read before the dialect is known. */
  readonly outsideDialect = new Set<TmplError>();

  /** `place` is `file:line:column`. */
  fail(place: string, message: string, exitCode: ExitCode = ExitCode.config): void {
    this.errors.add(new TmplError(exitCode, `${place}: ${message}`));
  }

  warn(place: string, message: string): void {
    this.warnings.add(`${place}: ${message}`);
  }

  /** Runs a step. A `TmplError` from it is recorded, at `place` if one is given, and the result is `undefined`. */
  attempt<Result>(step: () => Result, place?: () => string, exitCode?: ExitCode): Result | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof TmplError)) throw error;
      if (place) this.fail(place(), error.message, exitCode ?? error.exitCode);
      else this.errors.add(error);
      return undefined;
    }
  }

  add(other: Problems): void {
    for (const error of other.errors) this.errors.add(error);
    for (const warning of other.warnings) this.warnings.add(warning);
    for (const error of other.outsideDialect) this.outsideDialect.add(error);
  }

  /** Counts the mistakes that depend on the dialect, once that is known. */
  applyDialect(isAnsible: boolean): void {
    if (!isAnsible) for (const error of this.outsideDialect) this.errors.add(error);
  }

  throwErrors(): void {
    if (this.errors.size > 0) throw combineErrors([...this.errors]);
  }
}
