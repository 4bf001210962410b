// What stands for the parts of an inventory that cannot be decrypted.

import type { TmplError } from "../common/index.js";
import { HOW_TO_UNLOCK, VaultError, Wrapped } from "../config/index.js";
import { StrictUndefined, type Value } from "../python/index.js";
import { mistake } from "./mistakes.js";

/** A `!vault` value when there is no password. Nothing of it can reach a file, so it makes none secret. */
export class Locked extends Wrapped {
  readonly isSecret = false;
  readonly holdsTemplates = false;
  readonly #undefined: StrictUndefined;

  constructor(place: string) {
    super();
    const hint = `the value at ${place} is encrypted with Ansible Vault. ${HOW_TO_UNLOCK}`;
    this.#undefined = new StrictUndefined({ hint });
  }

  open(): never {
    throw new VaultError(this.#undefined.message);
  }

  override openOutsideDialect(): Value {
    return this.#undefined;
  }

  override toString(): never {
    return this.open();
  }
}

/** In `hostvars`, a host that is not selected and has a file of variables for which no password is right. */
export class Unreadable extends Wrapped {
  readonly isSecret = true;
  readonly holdsTemplates = false;

  constructor(private readonly failure: TmplError) {
    super();
  }

  open(): never {
    throw new VaultError(this.failure.message);
  }
}

/** The text of a value that the inventory itself needs. If that cannot be decrypted, it is the inventory's mistake. */
export function openedText(value: Value): string {
  try {
    if (value instanceof Locked) return value.open();
    return value instanceof Wrapped ? openedText(value.openOutsideDialect()) : String(value);
  } catch (error) {
    throw error instanceof VaultError ? mistake(error.message) : error;
  }
}
