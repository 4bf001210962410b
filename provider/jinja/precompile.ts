/** Writes the files of `Environment.compileTemplates`, which a `ModuleLoader` reads. */

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { digest, engineVersion } from "./bytecode.js";
import { TemplateSyntaxError } from "./errors.js";
import type { TemplateFilter, TemplateSource } from "./loaders/types.js";
import type { Settings, Translation } from "./program.js";
import { type LinkedOptions, programFor } from "./program-cache.js";
import type { RenderEnvironment } from "./runtime/types.js";
import { Source } from "./syntax/source.js";
import { checkRequirements } from "./template.js";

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

/** An `Environment`, as far as compiling all its templates goes. */
interface CompilingEnvironment extends RenderEnvironment, LinkedOptions {
  listTemplates(filter: TemplateFilter): string[];
}

export function writeCompiled(
  environment: CompilingEnvironment,
  getSource: (name: string) => TemplateSource,
  target: string,
  { extensions, filterFunc, ignoreErrors = true, logFunction }: CompileTemplatesOptions,
): void {
  mkdirSync(target, { recursive: true });
  for (const name of environment.listTemplates({ extensions, filterFunc })) {
    const [text, filename] = getSource(name);
    try {
      const program = programFor(environment, new Source(text, name, filename ?? undefined));
      checkRequirements(environment, program);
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
