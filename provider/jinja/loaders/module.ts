import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { engineVersion } from "../bytecode.js";
import { type Environment, Template } from "../environment.js";
import { TemplateNotFound } from "../errors.js";
import { customExtensions } from "../options.js";
import { type CompiledFile, fileNameOf } from "../precompile.js";
import { Program } from "../program.js";
import { guardOf } from "../runtime/guard.js";
import { Source } from "../syntax/source.js";
import { BaseLoader } from "./base.js";

/** Loads what `Environment.compileTemplates` wrote. Those files are run as code. */
export class ModuleLoader extends BaseLoader {
  readonly path: string[];

  constructor(path: string | readonly string[]) {
    super();
    this.path = [path].flat();
  }

  override getSource(): never {
    throw new TypeError("a ModuleLoader gives compiled templates only");
  }

  override load(environment: Environment, name: string): Template {
    const filename = this.path.map((folder) => join(folder, fileNameOf(name))).find((path) => existsSync(path));
    if (filename === undefined) throw new TemplateNotFound(name);
    const { version, text, settings, translation }: CompiledFile = JSON.parse(readFileSync(filename, "utf8"));
    // What was compiled outside a sandbox, or for another, would pass by this one's checks.
    const sandbox = guardOf(environment)?.intercepted();
    const fits = version === engineVersion() && JSON.stringify(sandbox) === JSON.stringify(settings.sandbox);
    const stored = fits ? translation : undefined;
    const program = new Program(
      new Source(text, name),
      { ...settings, sandbox },
      customExtensions(environment),
      stored,
    );
    return new Template({ environment, program });
  }
}
