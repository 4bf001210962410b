import { lstatSync, statSync } from "node:fs";
import { basename } from "node:path";
import { ExitCode, expandHome, settleAll, TmplError } from "../common/index.js";
import type { Configuration, LoadOptions, Mapping } from "../config/index.js";
import { ConfigurationLoader, chooseConfigFile, describeSystemError } from "../config/index.js";
import type { JinjaSettings } from "../config/types.js";
import { contentFromBytes, contentFromSource } from "../plan/index.js";
import type { Content, DesiredFile } from "../plan/types.js";
import type { Job, Stage } from "./attempt.js";
import { isLocalName, namesOf } from "./names.js";
import { Renderer, remember } from "./renderer.js";
import { Secrets } from "./secrets.js";
import type { Declaration, RenderTarget, Repository, RepositoryOptions } from "./types.js";

/** What the `render` command adds to a repository's options. */
export interface CommandOptions extends LoadOptions {
  /** Beats the top-level `jinja:` map, but not an entry's. */
  jinja?: JinjaSettings;
}

type Listed = Omit<DesiredFile, "content">;

export class TemplateRepository implements Repository {
  readonly #loader: ConfigurationLoader;
  readonly #renderer: Renderer;
  readonly #chosen = new Map<string, string>();
  readonly #contents = new Map<string, Promise<Content>>();
  readonly #executable = new Map<string, boolean>();

  constructor(private readonly options: RepositoryOptions & CommandOptions) {
    this.#loader = new ConfigurationLoader(options);
    this.#renderer = new Renderer(options.log, options.bytecodeCache);
  }

  /** A host's configuration, with any mistakes still in its `problems`. */
  async configuration(name: string): Promise<Configuration> {
    const choose = (): string => chooseConfigFile(this.options.config, namesOf(name, this.#renderer.tasks));
    return this.#loader.load(remember(this.#chosen, name, choose));
  }

  async list(name: string): Promise<Declaration<Listed>> {
    const configuration = await this.#checked(name);
    return declare(
      configuration,
      configuration.mappings.map((mapping) => this.#describe(mapping)),
    );
  }

  async render(target: RenderTarget): Promise<Declaration<DesiredFile>> {
    const configuration = await this.#checked(target.name);
    const templated = configuration.mappings.filter(({ entry }) => entry.translate);
    if (this.options.home !== undefined || isLocalName(target.name)) refuseOverwritingTemplates(templated);
    const jobs = templated.map(({ entry, source, path }): Job => {
      const jinja = { ...configuration.jinja, ...this.options.jinja, ...entry.jinja };
      return { source, jinja, own: { this: entry.map, file: basename(path) }, secret: entry.settings.secret };
    });
    const secrets = new Secrets(target);
    const rendered = (await this.#renderer.render(jobs, await this.#stage(configuration, target), secrets)).values();

    const files: DesiredFile[] = [];
    for (const mapping of configuration.mappings) {
      const result = mapping.entry.translate ? rendered.next().value : undefined;
      const content = result ? contentFromBytes(result.text) : await this.#copy(mapping.source);
      const secret = result ? result.secret : content.kind === "bytes" && secrets.appearIn(content.bytes);
      files.push({ ...this.#describe(mapping), content, ...(secret && { secret }) });
    }
    return declare(configuration, files);
  }

  /** Renders text with a host's variables and libraries. `label` names it in messages. */
  async renderText(text: string, label: string, target: RenderTarget): Promise<string> {
    const configuration = await this.#checked(target.name);
    const job = { source: label, text, jinja: { ...configuration.jinja, ...this.options.jinja } };
    const [rendered] = await this.#renderer.render([job], await this.#stage(configuration, target));
    return rendered.text;
  }

  close(): Promise<void> {
    return this.#renderer.close();
  }

  async #checked(name: string): Promise<Configuration> {
    const configuration = await this.configuration(name);
    for (const warning of configuration.problems.warnings) this.#renderer.log("warning", warning);
    configuration.problems.throwErrors();
    return configuration;
  }

  async #stage(configuration: Configuration, target: RenderTarget): Promise<Stage> {
    const { file, output, dialect, variables, baseDir, libraries } = configuration;
    return {
      target,
      names: namesOf(target.name, this.#renderer.tasks),
      configFile: file,
      output,
      hasDisplays: dialect === "mkdot",
      variables,
      templates: this.#renderer.templatesIn(baseDir),
      libraries: await settleAll(libraries.map((path) => this.#renderer.library(path))),
    };
  }

  #describe({ entry, source, path, symlink }: Mapping): Listed {
    const executable = remember(this.#executable, source, () => (statSync(source).mode & 0o100) !== 0);
    return { path, ...entry.settings, ...(symlink && { symlink }), ...(executable && { executable }) };
  }

  #copy(source: string): Promise<Content> {
    return remember(this.#contents, source, () =>
      contentFromSource(source).catch((error) => {
        throw new TmplError(ExitCode.mapping, `${source}: cannot be read: ${describeSystemError(error)}`);
      }),
    );
  }
}

function declare<File>({ file, services, rollout }: Configuration, files: File[]): Declaration<File> {
  return { configFile: file, files, services, ...(rollout && { rollout }) };
}

/** With the default folders, `tmpl .` would put each result in the place of its own template. */
function refuseOverwritingTemplates(mappings: Mapping[]): void {
  const victim = mappings.find(({ entry, source, path }) =>
    isSameFile(source, expandHome(path), entry.settings.onLink === "follow"),
  );
  if (!victim) return;
  throw new TmplError(
    ExitCode.mapping,
    `${victim.entry.place()}: the result would replace its own template, ${victim.source}. ` +
      "Choose another output folder or destination.",
  );
}

function isSameFile(source: string, destination: string, followsLink: boolean): boolean {
  try {
    const written = (followsLink ? statSync : lstatSync)(destination, { bigint: true, throwIfNoEntry: false });
    const template = written && statSync(source, { bigint: true });
    return written !== undefined && written.ino === template?.ino && written.dev === template.dev;
  } catch {
    // What cannot be examined is not the template, which has been.
    return false;
  }
}
