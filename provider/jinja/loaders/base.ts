import { type Environment, type Loader, Template } from "../environment.js";
import { TemplateNotFound } from "../errors.js";
import { programFor } from "../program-cache.js";
import { Source } from "../syntax/source.js";
import type { TemplateSource } from "./types.js";

/** Extend it and override `getSource` to load templates from somewhere else. */
export class BaseLoader implements Loader {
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
