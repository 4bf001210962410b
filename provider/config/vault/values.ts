// What stands in loaded YAML for a value that is tagged, or that comes from an encrypted file.

import { isUtf8 } from "node:buffer";
import { ExitCode, TmplError } from "../../common/index.js";
import { resolvePlain, TemplateError, type Value } from "../../python/index.js";
import { Wrapped } from "../wrapped.js";
import type { Vault } from "./vault.js";

/** Why an encrypted value cannot be had. It holds nothing secret, so it is shown even for a secret file. */
export class VaultError extends TemplateError {}

/** A `!vault` value. It is always text, which Ansible never takes for a template. */
export class Encrypted extends Wrapped {
  readonly isSecret = true;
  readonly holdsTemplates = false;
  #text: string | undefined;

  constructor(
    private readonly ciphertext: string,
    private readonly place: string,
    private readonly vault: Vault,
  ) {
    super();
  }

  open(): string {
    this.#text ??= this.#decrypt();
    return this.#text;
  }

  #decrypt(): string {
    const subject = `the value at ${this.place}`;
    try {
      const bytes = this.vault.decrypt(this.ciphertext, subject, ExitCode.yaml);
      if (isUtf8(bytes)) return bytes.toString();
    } catch (error) {
      throw error instanceof TmplError ? new VaultError(error.message) : error;
    }
    throw new VaultError(`${subject} is not UTF-8 once it is decrypted.`);
  }
}

/** A variable of an encrypted file. */
export class Decrypted extends Wrapped {
  readonly isSecret = true;
  readonly holdsTemplates = true;
  readonly #value: Value;

  constructor(value: Value) {
    super();
    this.#value = value;
  }

  open(): Value {
    return this.#value;
  }
}

/** A text that is tagged `!unsafe`, or is inside a list or a map that is. Those stay lists and maps, and so can merge. */
export class Unsafe extends Wrapped {
  readonly isSecret = false;
  readonly holdsTemplates = false;

  constructor(
    readonly text: string,
    private readonly hasOwnTag: boolean,
  ) {
    super();
  }

  /** Ansible looks past the quotes of the very scalar that has the tag: `!unsafe "80"` is a number. */
  open(): Value {
    const value = this.hasOwnTag ? resolvePlain(this.text.replace(/(?<=.)\n$/, "")) : this.text;
    return typeof value === "string" ? this.text : value;
  }

  override openOutsideDialect(): string {
    return this.text;
  }
}
