// Takes one host from its YAML file to its entries: composes, loads, declares and renders.

import { dirname } from "node:path";
import { combineErrors, ExitCode, remember, TmplError } from "../common/index.js";
import type { Composition, Configuration, LoadOptions } from "../config/index.js";
import { ConfigurationLoader, chooseConfigFile, Problems } from "../config/index.js";
import type { JinjaSettings } from "../config/types.js";
import type { Value } from "../python/index.js";
import { withPlaybookVariables } from "./ansible/lone-host.js";
import { evaluateServices, literalServices } from "./ansible/services.js";
import { evaluateSetting } from "./ansible/settings.js";
import type { Attempt } from "./attempt.js";
import { completeAll, renderAll, type SectionSetting } from "./contents.js";
import { type Declarer, declare } from "./declare.js";
import { evaluatorOf } from "./dialect.js";
import type { Draft } from "./drafts.js";
import { generousJudge, judgeFor, literalJudge } from "./judges.js";
import { isLocalName, namesOf } from "./names.js";
import { refuseOverwritingTemplates } from "./overwriting.js";
import { type Knowledge, noKnowledge, Renderer } from "./renderer.js";
import type { Scopes } from "./scopes.js";
import { Sources } from "./sources.js";
import { stageOf } from "./staging.js";
import type {
  Declaration,
  Explanation,
  ListedEntry,
  Provenance,
  RenderTarget,
  Repository,
  RepositoryOptions,
} from "./types.js";
import { refuseLockedSources } from "./vaulted.js";

/** What the `render` command adds to a repository's options. */
interface CommandOptions extends LoadOptions {
  /** Beats the top-level `jinja:` map, but not an entry's. */
  jinja?: JinjaSettings;
}

/** The YAML that one host gets, and what was learnt in finding that out. */
interface Loaded {
  target: RenderTarget;
  known: Knowledge;
  composition: Composition;
  configuration: Configuration;
}

export class TemplateRepository implements Repository {
  readonly #loader: ConfigurationLoader;
  readonly #renderer: Renderer;
  readonly #chosen = new Map<string, string>();
  readonly #sources: Sources;

  constructor(private readonly options: RepositoryOptions & CommandOptions) {
    this.#loader = new ConfigurationLoader(options);
    this.#renderer = new Renderer(options.log, options.bytecodeCache, options.vault);
    this.#sources = new Sources(options.vault);
  }

  /** A host's settings, without its entries and the includes that are maps. Any mistakes are still in its `problems`. */
  async outline(name: string): Promise<Configuration> {
    return this.#loader.load(this.#compose(name), true);
  }

  /** The YAML file of a host. */
  fileOf(name: string): string {
    return remember(this.#chosen, name, () =>
      chooseConfigFile(this.options.config, namesOf(name, this.#renderer.tasks), this.options.likelyDialect),
    );
  }

  isAnsible(name: string): boolean {
    return this.#compose(name).isAnsible;
  }

  /** A variable of the connection, in Ansible's dialect. It sees only the includes that every host gets. */
  async evaluateSetting(name: string, target: RenderTarget): Promise<Value> {
    const composition = this.#compose(target.name).follow(literalJudge);
    const configuration = await this.#loader.load(composition, true);
    const stage = await stageOf(this.#renderer, configuration, composition, target);
    return this.#renderer.run(stage, noKnowledge(target), (attempt) =>
      evaluateSetting(name, composition, target, attempt),
    );
  }

  async list(name: string): Promise<Declaration<ListedEntry>> {
    const composition = this.#compose(name).follow(literalJudge);
    const configuration = await this.#loader.load(composition);
    const problems = new Problems();
    for (const found of [configuration.problems, composition.problems]) problems.add(found);
    const declared = declare({ ...this.#declarerOf(composition, configuration, isLocalName(name)), problems });
    this.#renderer.report(problems);
    const undecided = [...composition.undecided.map(({ path }) => path.place), ...declared.undecided];
    const known = (services: Configuration["services"]): Configuration["services"] =>
      composition.isAnsible ? literalServices(services) : services;
    const declaration = declarationOf(
      { ...configuration, services: known(configuration.services) },
      declared.drafts.map(({ listed }) => ({ ...listed })),
    );
    if (undecided.length === 0) return declaration;
    // Removing a file runs its service's commands, so add those of the roles with conditions, unless they conflict.
    const widest = await this.#loader.load(this.#compose(name).follow(generousJudge), true);
    return {
      ...declaration,
      ...(widest.problems.errors.size === 0 && { services: { ...known(widest.services), ...declaration.services } }),
      undecided,
    };
  }

  async render(target: RenderTarget): Promise<Declaration> {
    return (await this.#render(target)).declaration;
  }

  /** Renders, and tells what from. */
  async trace(target: RenderTarget): Promise<Provenance> {
    const { declaration, drafts, composition, configuration } = await this.#render(target);
    return {
      declaration,
      output: configuration.output,
      sources: drafts.flatMap(({ body, path }) =>
        body && body.text === undefined ? { source: body.source, path } : [],
      ),
      passedOver: configuration.sections.flatMap(({ passedOver }) => passedOver),
      inputs: [...composition.files, ...configuration.libraries],
    };
  }

  async explain(target: RenderTarget, names: string[]): Promise<Explanation> {
    const { explainVariables } = await import("./explain.js");
    const loaded = await this.#load(target, true);
    const { composition } = loaded;
    const found = await this.#run(loaded, (attempt) => explainVariables(names, composition, loaded.target, attempt));
    return { configFile: composition.file, ...found };
  }

  /** Renders text with a host's variables and libraries. `label` names it in messages. */
  async renderText(text: string, label: string, target: RenderTarget): Promise<string> {
    const loaded = await this.#load(target);
    const jinja = { ...loaded.configuration.jinja, ...this.options.jinja };
    return this.#run(loaded, (attempt) => {
      const scope = evaluatorOf(loaded.composition, loaded.target, attempt).scopes.plain;
      return attempt.render({ source: label, text, jinja, scope }).text;
    });
  }

  close(): Promise<void> {
    return this.#renderer.close();
  }

  async #render(given: RenderTarget): Promise<Loaded & { declaration: Declaration; drafts: Draft[] }> {
    const loaded = await this.#load(given);
    const { target, composition, configuration, known } = loaded;
    const isNamedLocal = this.options.home !== undefined || isLocalName(target.name);
    const declarer = this.#declarerOf(composition, configuration, target.isThisMachine ?? isNamedLocal);
    const { declared, texts, services } = await this.#run(loaded, (attempt, problems) => {
      const evaluation = evaluatorOf(composition, target, attempt);
      const found = declare({ ...declarer, problems, evaluation });
      if (isNamedLocal) refuseOverwritingTemplates(found.drafts, problems);
      if (composition.isAnsible) refuseLockedSources(found.drafts, this.#sources, problems);
      const used = new Set(found.drafts.map(({ listed }) => listed.service));
      return {
        declared: found,
        texts: renderAll(found, this.#settingsOf(loaded, evaluation.scopes), attempt, problems),
        services: composition.isAnsible
          ? evaluateServices(configuration.services, used, composition, evaluation, problems)
          : configuration.services,
      };
    });
    const files = await completeAll(declared, texts, { sources: this.#sources, secrets: known.secrets });
    return { ...loaded, declaration: declarationOf({ ...configuration, services }, files), drafts: declared.drafts };
  }

  #compose(name: string): Composition {
    return this.#loader.compose(this.fileOf(name));
  }

  async #load(given: RenderTarget, ignoreFiles?: boolean): Promise<Loaded> {
    let composition = this.#compose(given.name);
    const target = composition.isAnsible ? await withPlaybookVariables(given, composition.file, this.options) : given;
    const known = noKnowledge(target);
    const { inclusions, complete } = composition.root.tree;
    if (inclusions.length > 0 && complete) {
      const outline = await this.#loader.load(composition, true);
      // A condition may use the plugin of a role that it has yet to decide.
      const widest = this.#compose(target.name).follow(generousJudge);
      const follow = (attempt: Attempt): Composition => this.#compose(target.name).follow(judgeFor(target, attempt));
      composition = await unlessMistaken(outline.problems, async () =>
        this.#renderer.run(await stageOf(this.#renderer, outline, widest, target), known, follow),
      );
    } else composition.follow(literalJudge);
    return { target, known, composition, configuration: await this.#loader.load(composition, ignoreFiles) };
  }

  /** Mistakes in the YAML end the work at once, unless evaluating its typed entries may show more of them. */
  async #run<Result>(loaded: Loaded, work: (attempt: Attempt, problems: Problems) => Result): Promise<Result> {
    const { target, known, composition, configuration } = loaded;
    const earlier = new Problems();
    for (const found of [configuration.problems, known.secrets.redactProblems(composition.problems)])
      earlier.add(found);
    for (const { outsideDialect = [] } of target.extraVars ?? [])
      for (const one of outsideDialect) earlier.outsideDialect.add(one);
    earlier.applyDialect(composition.isAnsible);
    for (const warning of earlier.warnings) this.#renderer.log("warning", warning);
    if (configuration.isFixed || !composition.root.tree.complete) earlier.throwErrors();
    const result = await unlessMistaken(earlier, async () =>
      this.#renderer.run(await stageOf(this.#renderer, configuration, composition, target), known, work),
    );
    earlier.throwErrors();
    return result;
  }

  #declarerOf(composition: Composition, configuration: Configuration, isHere: boolean): Omit<Declarer, "problems"> {
    const { file, baseDir, sections } = configuration;
    const repository = [dirname(file), baseDir, ...sections.flatMap(({ searchPath }) => searchPath)];
    return { composition, configuration, sources: this.#sources, home: this.options.home, repository, isHere };
  }

  #settingsOf({ composition, configuration }: Loaded, scopes: Scopes): SectionSetting[] {
    const { sections, baseDir, jinja } = configuration;
    return sections.map((section, index) => ({
      jinja: { ...jinja, ...this.options.jinja, ...section.jinja },
      templates: this.#renderer.templatesIn(baseDir, index === 0 ? [] : section.searchPath),
      scope: index === 0 ? scopes.plain : scopes.of(composition.parts[index]),
    }));
  }
}

function declarationOf<Entry>({ file, services, rollout }: Configuration, files: Entry[]): Declaration<Entry> {
  return { configFile: file, files, services, ...(rollout && { rollout }) };
}

/** If the work fails, the mistakes that were known before are reported with its own, or in place of an absent host. */
async function unlessMistaken<Result>(earlier: Problems, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof TmplError) || earlier.errors.size === 0) throw error;
    throw combineErrors([...earlier.errors, ...(error.exitCode === ExitCode.unreachable ? [] : [error])]);
  }
}
