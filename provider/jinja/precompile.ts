import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { digest, engineVersion } from "./bytecode.js";
import type { Environment, TemplateFilter } from "./environment.js";
import { TemplateSyntaxError } from "./errors.js";
import type { BaseLoader } from "./loaders/base.js";
import type { Settings, Translation } from "./program.js";
import { programFor } from "./programs.js";
import { Source } from "./syntax/source.js";
import { Template } from "./template.js";

export interface CompileTemplatesOptions extends TemplateFilter {
  /** Whether a template with a syntax error is left out, rather than stopping the work. Default: true. */
  ignoreErrors?: boolean;
  /** Is told of each template. */
  logFunction?: (message: string) => void;
}

/** The file of one template. It has the text too, for excerpts and for any other version of the engine. */
export interface CompiledFile {
  version: string;
  text: string;
  settings: Settings;
  translation: Translation;
}

export function writeCompiled(
  environment: Environment,
  loader: BaseLoader,
  target: string,
  { extensions, filterFunc, ignoreErrors = true, logFunction }: CompileTemplatesOptions,
): void {
  mkdirSync(target, { recursive: true });
  for (const name of environment.listTemplates({ extensions, filterFunc })) {
    const [text, filename] = loader.getSource(environment, name);
    try {
      const program = programFor(environment, new Source(text, name, filename ?? undefined));
      // Making a template of it is what finds an unknown filter.
      new Template({ environment, program });
      const file: CompiledFile = {
        version: engineVersion(),
        text,
        settings: program.settings,
        translation: program.translation,
      };
      writeFileSync(join(target, fileNameOf(name)), JSON.stringify(file));
      logFunction?.(`Compiled "${name}" as ${fileNameOf(name)}`);
    } catch (error) {
      if (!ignoreErrors || !(error instanceof TemplateSyntaxError)) throw error;
      logFunction?.(`Could not compile "${name}": ${error.reason}`);
    }
  }
}

export function fileNameOf(name: string): string {
  return `tmpl_${digest(name)}.json`;
}
