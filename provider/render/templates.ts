import { join } from "node:path";
import { ExitCode, messageOf, remember, TmplError } from "../common/index.js";
import { isFile, readText } from "../config/index.js";
import type { JinjaSettings } from "../config/types.js";
import type { EnvironmentOptions } from "../jinja/index.js";
import { BaseLoader, Environment, TemplateNotFound, type TemplateSource, withOptionNames } from "../jinja/index.js";
import { ChainableUndefined, DebugUndefined, repr, StrictUndefined, Undefined } from "../python/index.js";

const undefinedKinds = {
  lenient: Undefined,
  strict: StrictUndefined,
  chainable: ChainableUndefined,
  debug: DebugUndefined,
};

/** The templates of one base folder. Each is read and compiled once, for all the environments made here. */
export class Templates extends BaseLoader {
  readonly root: Environment;
  readonly #texts = new Map<string, string>();
  /** The sources of entries that are not under the base folder, where no include could reach. */
  readonly #outside = new Set<string>();

  constructor(
    readonly baseDir: string,
    bytecodeCache?: EnvironmentOptions["bytecodeCache"],
    /** A role's folders, which come before the base folder. */
    readonly roleFolders: string[] = [],
    /** Texts are read as Ansible reads them. */
    private readonly isExact = false,
  ) {
    super();
    this.root = new Environment({ loader: this, trimBlocks: true, cacheSize: -1, autoReload: false, bytecodeCache });
  }

  /**
   * A new environment. It keeps the modules that its templates import, with their state, so hosts cannot share one.
   * `onPrinted` hears of each undefined value that is printed.
   */
  environment(settings: JinjaSettings, onPrinted: (value: Undefined) => void): Environment {
    const { undefined: kind = "lenient", ...syntax } = settings;
    const options = withOptionNames(syntax);
    options.undefined = kind === "strict" ? StrictUndefined : watched(undefinedKinds[kind], onPrinted);
    try {
      return this.root.overlay(options);
    } catch (error) {
      throw new TmplError(ExitCode.engine, `Jinja's settings cannot work: ${messageOf(error)}.`);
    }
  }

  /** The name by which an environment loads the template at an absolute path. */
  nameOf(path: string): string {
    if (this.roleFolders.length === 0 && path.startsWith(`${this.baseDir}/`))
      return path.slice(this.baseDir.length + 1);
    this.#outside.add(path);
    return path;
  }

  textOf(path: string): string {
    return remember(this.#texts, path, () => readText(path, ExitCode.render, this.isExact));
  }

  override getSource(_environment: Environment, name: string): TemplateSource {
    if (name.split("/").includes("..")) {
      throw new TemplateNotFound(
        name,
        `template ${repr(name)} not found: a name starts at ${this.baseDir} and has no ..`,
      );
    }
    const folders = this.roleFolders.concat(this.baseDir);
    for (const folder of folders) {
      const path = this.#outside.has(name) ? name : join(folder, name);
      if (this.#texts.has(path) || isFile(path, ExitCode.render)) return [this.textOf(path), path];
    }
    throw new TemplateNotFound(name, `template ${repr(name)} not found in ${folders.join(", ")}`);
  }
}

function watched(base: typeof Undefined, onPrinted: (value: Undefined) => void): typeof Undefined {
  return class extends base {
    override toString(): string {
      onPrinted(this);
      return super.toString();
    }
  };
}
