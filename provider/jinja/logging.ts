/** Jinja2's `make_logging_undefined`, which reports each use of an undefined value. */

import type { TemplateLocation } from "../python/index.js";
import { Undefined, type Value } from "../python/index.js";

/** `console` is one. */
export interface UndefinedLogger {
  warn(message: string): void;
  error(message: string): void;
}

/** A kind of `Undefined` that acts as `base` does, but warns when it is printed, tested or gone through. */
export function makeLoggingUndefined(logger: UndefinedLogger = console, base = Undefined): typeof Undefined {
  return class LoggingUndefined extends base {
    override get typeName(): string {
      return "LoggingUndefined";
    }

    override fail(): never {
      logger.error(`Template variable error: ${this.#describe()}`);
      return super.fail();
    }

    override toString(): string {
      this.#warn();
      return super.toString();
    }

    override iterate(): Iterable<Value> {
      this.#warn();
      return super.iterate();
    }

    override isTruthy(): boolean {
      this.#warn();
      return super.isTruthy();
    }

    #warn(): void {
      logger.warn(`Template variable warning: ${this.#describe()}`);
    }

    /** A template made from a string has no place worth naming. */
    #describe(): string {
      const location: Partial<TemplateLocation> = this.origin.location?.() ?? {};
      const file = location.filename ?? location.templateName;
      return file === undefined ? this.message : `${this.message} (${file}:${location.lineno})`;
    }
  };
}
