import { TmplError } from "../common/index.js";
import { Problems } from "../config/index.js";
import { Dict, isInt, repr, str, textOf, type Value } from "../python/index.js";
import type { RenderTarget } from "./types.js";

export const hidden = "[secret]";

/** Such a text in a vault is as likely a user's name or a port, and to hide it would garble messages and give it away. */
const ORDINARY = /^(?:.{0,5}|\p{L}{0,11})$/su;

/** The secrets that are known for one host: those it was given, and those its templates asked for. */
export class Secrets {
  readonly #texts: Set<string>;
  readonly #learnt = new Set<string>();
  readonly #studied = new WeakSet<object>();

  constructor(private readonly target: Pick<RenderTarget, "secretValues" | "lookUpSecret">) {
    this.#texts = new Set(target.secretValues);
    this.#texts.delete("");
  }

  /** The stack's secret of that name, else the environment's. */
  lookUp(name: string): string | undefined {
    const text = this.target.lookUpSecret?.(name) ?? process.env[secretVariable(name)];
    if (text) this.#texts.add(text);
    return text;
  }

  /**
   * Keeps the texts of an opened value from a vault out of messages. They do not make a file or a path secret, since a
   * vault holds domains and folders too: a file is secret because it reads the value.
   */
  learn(value: Value): void {
    if (Array.isArray(value) || value instanceof Dict) {
      if (this.#studied.has(value)) return;
      this.#studied.add(value);
      for (const item of value.values()) this.learn(item);
      return;
    }
    const text = (isInt(value) ? str(value) : textOf(value))?.trim();
    if (text !== undefined && !ORDINARY.test(text)) this.#learnt.add(text);
  }

  /** A secret does not count if it also occurs in `besides`. */
  appearIn(content: string | Buffer, besides = ""): boolean {
    for (const text of this.#texts) if (content.includes(text) && !besides.includes(text)) return true;
    return false;
  }

  redactProblems({ errors, warnings }: Problems): Problems {
    const redacted = new Problems();
    for (const { exitCode, message } of errors) redacted.errors.add(new TmplError(exitCode, this.redact(message)));
    for (const warning of warnings) redacted.warnings.add(this.redact(warning));
    return redacted;
  }

  /** Hides each secret, as it is and as a quoted string shows it. The longest goes first, as it may hold another. */
  redact(message: string): string {
    const forms = [...this.#texts, ...this.#learnt].flatMap((text) => [
      text,
      JSON.stringify(text).slice(1, -1),
      repr(text).slice(1, -1),
    ]);
    const hide = (parts: string[], form: string): string[] => parts.flatMap((part) => part.split(form));
    return forms
      .sort((a, b) => b.length - a.length)
      .reduce(hide, [message])
      .join(hidden);
  }
}

/** `db.password` is in `TMPL_SECRET_DB_PASSWORD`. */
export function secretVariable(name: string): string {
  return `TMPL_SECRET_${name.replace(/\W/g, "_").toUpperCase()}`;
}
