import { ExitCode, remember, resolveLocal, TmplError } from "../../common/index.js";
import { Problems } from "../problems.js";
import { decodeText, readText } from "../text.js";
import { isVault, parseEnvelope } from "./cipher.js";
import { Password } from "./passwords.js";

export const HOW_TO_UNLOCK =
  "Give its password with --vault-password-file, ANSIBLE_VAULT_PASSWORD_FILE or the stack's secret vaultPassword.";

/** The text of a file, and whether it had to be decrypted. */
export interface FileText {
  text: string;
  isEncrypted: boolean;
}

/** Opens what Ansible Vault has encrypted, with the passwords of one run. `new Vault()` has none. */
export class Vault {
  readonly #extended = new Map<string, Vault>();

  constructor(private readonly passwords: readonly Password[] = []) {}

  /** With the passwords of these files, and of the one that the environment names. None is read yet. */
  static of(files: readonly string[] = []): Vault {
    const named = [...files, process.env.ANSIBLE_VAULT_PASSWORD_FILE || []].flat();
    return new Vault([...new Set(named.map((path) => resolveLocal(".", path)))].map(Password.inFile));
  }

  get hasPassword(): boolean {
    return this.passwords.length > 0;
  }

  /** With a stack's password too, if it has one. Stacks with the same password get the same vault. */
  with(password: string | undefined): Vault {
    if (!password) return this;
    return remember(this.#extended, password, () => new Vault([Password.given(password), ...this.passwords]));
  }

  /** As `readText`, but decrypts the file if need be. Throws a `TmplError` if it cannot, as with no password. */
  read(path: string, exitCode: ExitCode = ExitCode.yaml): FileText {
    return this.open(readText(path, exitCode), path, exitCode);
  }

  /** The same, for a file that has been read. */
  open(text: string, path: string, exitCode: ExitCode = ExitCode.yaml): FileText {
    if (!isVault(text)) return { text, isEncrypted: false };
    return { text: decodeText(this.decrypt(text, `${path}:`, exitCode), path, exitCode), isEncrypted: true };
  }

  /** Every password is tried, whatever the vault id. A `TmplError` starts with `subject`. */
  decrypt(text: string, subject: string, exitCode: ExitCode): Buffer {
    const fail = (reason: string): never => {
      throw new TmplError(exitCode, `${subject} ${reason}`);
    };
    if (!this.hasPassword) fail(`is encrypted with Ansible Vault. ${HOW_TO_UNLOCK}`);
    const envelope = parseEnvelope(text) ?? fail("is damaged, or is not in Ansible Vault's format 1.1 or 1.2.");
    const failures = new Problems();
    const wrong: string[] = [];
    for (const password of this.passwords) {
      const tried = failures.attempt(() => ({ bytes: password.open(envelope) }));
      if (tried?.bytes) return tried.bytes;
      if (tried) wrong.push(password.source);
    }
    const reasons = [...failures.errors].map(({ message }) => message);
    if (wrong.length > 0) reasons.unshift(`The vault password is wrong: tried ${wrong.join(", ")}.`);
    if (envelope.label) reasons.push(`Its vault id is ${JSON.stringify(envelope.label)}.`);
    return fail(`cannot be decrypted. ${reasons.join(" ")}`);
  }
}
