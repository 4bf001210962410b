import type { Environment } from "../environment.js";
import { TemplateNotFound } from "../errors.js";
import { programFor } from "../programs.js";
import { Source } from "../syntax/source.js";
import { Template } from "../template.js";

/** A template's text, the file that it came from, and a function that says whether the text is still the same. */
export type TemplateSource = [source: string, filename?: string | null, uptodate?: (() => boolean) | null];

/** Extend it and override `getSource` to load templates from somewhere else. */
export class BaseLoader {
  /** Throws `TemplateNotFound` if there is no such template. */
  getSource(_environment: Environment, name: string): TemplateSource {
    throw new TemplateNotFound(name);
  }

  listTemplates(): string[] {
    throw new TypeError("this loader cannot list its templates");
  }

  load(environment: Environment, name: string): Template {
    const found = this.getSource(environment, name);
    if (!Array.isArray(found) || typeof found[0] !== "string") {
      throw new TypeError("a loader's getSource must return [source, filename, uptodate]");
    }
    const [text, filename, uptodate] = found;
    const program = programFor(environment, new Source(text, name, filename ?? undefined));
    return new Template({ environment, program, uptodate: uptodate ?? undefined });
  }
}
