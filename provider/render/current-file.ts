import { VaultError } from "../config/index.js";
import { MarkerError, type TemplateError, TemplateSyntaxError } from "../jinja/index.js";
import type { TemplateLocation } from "../python/index.js";
import { hidden } from "./secrets.js";

/** Errors whose reasons hold values only between quotes, or as `unquotedKey`. */
const quotingErrors = ["UndefinedError", "TypeError", "TemplateNotFound", "ZeroDivisionError", "LimitError"];
const quoted = /(['"])((?:\\.|(?!\1).)*)\1/gs;
/** A key that is no text, such as a number. */
const unquotedKey = /(?<= has no element ).*/s;
const typeOrOperator = /^(?:(?:str|int|float|bool|list|tuple|dict|NoneType|None|Undefined)(?: object)?|[<>]=?)$/;

/**
 * The file being rendered. Once it has read a secret, any value may hold that secret, encoded or cut up, where no
 * search would find it. From then on its messages show only what the template itself spells out.
 */
export class CurrentFile {
  readonly #isMarked: boolean;
  readonly #concealed = new Set<string | undefined>();

  constructor(
    /** Names the template in messages. */
    readonly label: string,
    private readonly source: string,
    public isSecret = false,
    /** It is a value in a YAML file, so the label has its line already. */
    private readonly isValue = false,
  ) {
    this.#isMarked = isSecret;
  }

  /** A template comes from a vault, so an error in it shows only its place. With no path, it is one run from its text. */
  conceal(path?: string): void {
    this.#concealed.add(path);
    this.isSecret = true;
  }

  placeOf({ filename, lineno }: Partial<TemplateLocation> = {}): string {
    if (lineno === undefined || (filename === undefined && this.isValue)) return filename ?? this.label;
    return `${filename ?? this.label}:${lineno}`;
  }

  /** A value that the template computed, for a message. */
  show(text: string): string {
    return this.isSecret && !this.source.includes(text) ? hidden : text;
  }

  /** A message of the engine's, in which values are quoted. */
  showQuoted(message: string, excerpt = ""): string {
    const isShown = (text: string): boolean => excerpt.includes(text) || this.show(text) === text;
    return message
      .replace(quoted, (whole, _, text: string) => (typeOrOperator.test(text) || isShown(text) ? whole : hidden))
      .replace(unquotedKey, (key) => (isShown(key) ? key : hidden));
  }

  showError(error: TemplateError): string {
    if (!(error instanceof MarkerError)) return this.#showLocated(error);
    const { origin, trail } = error.marker;
    if (origin.location && error.lineno === undefined) error.locate(origin.location());
    // An encrypted file would give away the names that it reads.
    const steps = [...this.#concealed].some((path) => path !== undefined) ? [] : [...trail].reverse();
    return [this.#showLocated(error), ...steps.map((step) => `  through ${step}`)].join("\n");
  }

  #showLocated(error: TemplateError): string {
    if (this.#concealed.has(error.filename)) {
      const reason = `${error.name}, whose details are hidden because they may quote a vault`;
      return `${this.placeOf(error)}: ${isAboutVault(error) ? error.reason : reason}`;
    }
    const message = this.#hideValues(error).replace(/(?<=^| {2}from )<template>:(\d+)/gm, (_, line: string) =>
      this.placeOf({ lineno: Number(line) }),
    );
    // The text of a secret `content` may be the secret itself.
    return this.isValue && this.#isMarked && error.filename === undefined
      ? message.replace(/\n {2}\d+ \| .*/, "")
      : message;
  }

  #hideValues(error: TemplateError): string {
    const { reason, name, excerpt = "", cause, lineno } = error;
    const message = lineno === undefined ? `${this.label}: ${reason}` : error.message;
    if (isAboutVault(error)) return message;
    if (error instanceof TemplateSyntaxError || this.show(reason) === reason || excerpt.includes(reason))
      return message;
    const shown =
      quotingErrors.includes(name) && cause === undefined
        ? this.showQuoted(reason, excerpt)
        : `${name}, whose details are hidden because the file is secret`;
    return message.replace(`: ${reason}`, () => `: ${shown}`);
  }
}

function isAboutVault(error: TemplateError): boolean {
  return (error instanceof MarkerError ? error.marker.error : error) instanceof VaultError;
}
