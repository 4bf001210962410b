// Follows the includes that are maps, for one host. It evaluates nothing itself: a judge does.

import { realpathSync } from "node:fs";
import { ExitCode, resolveLocal, TmplError } from "../common/index.js";
import type { Dict, Value } from "../python/index.js";
import { asksForAnsible } from "./dialect.js";
import { isExpression } from "./expressions.js";
import { Field } from "./field.js";
import { filesAt } from "./folders.js";
import { type Choices, findListedFiles, includeLimit, type ListedFile, noChoices, type Tree } from "./includes.js";
import { bringsEntries, type Inclusion } from "./inclusions.js";
import { Problems } from "./problems.js";
import type { RoleFolder } from "./roles.js";
import type { Shelf } from "./shelf.js";
import { statusOf } from "./status.js";

/** A YAML file with entries: the host's own, or a role's. */
export interface Part {
  tree?: Tree;
  choices: Choices;
  /** The rest is for a role. */
  role?: RoleFolder;
  inclusion?: Inclusion;
  /** The part that included it. */
  parent?: Part;
  /** How many of the composition's `vars` there were when the role ended. */
  knownFiles?: number;
}

/** A file or a map of `defaults` or `vars`, and the part that brought it. */
export interface VariableFile {
  path?: string;
  /** `main` is a role's own. */
  kind: "main" | "included" | "once";
  values: Dict;
  part: Part;
}

/** Gives the path of an inclusion, `false` if the host does not get it, or `undefined` if it cannot tell. */
export type Judge = (inclusion: Inclusion, part: Part, soFar: Composition) => string | false | undefined;

/** All the YAML that one host gets. */
export class Composition {
  readonly root: Part & { tree: Tree };
  /** The root, and then each use of a role, before the roles that it includes. */
  readonly parts: Part[];
  /** In both, a later file beats an earlier one. */
  readonly defaults: VariableFile[] = [];
  readonly vars: VariableFile[] = [];
  /** What the judge could not tell. */
  readonly undecided: Inclusion[] = [];
  /** Its own mistakes. Those inside a part's YAML are in its tree. */
  readonly problems = new Problems();

  /** It has what is the same for every host, until `follow` is called. */
  constructor(
    readonly file: string,
    private readonly shelf: Shelf,
  ) {
    this.root = { tree: shelf.includes.load(file), choices: noChoices };
    this.parts = [this.root];
  }

  get isAnsible(): boolean {
    return asksForAnsible(this.root.tree.variables);
  }

  /** Equal for two hosts just if they have the same entries and settings. */
  get key(): string {
    return JSON.stringify([
      this.file,
      ...this.parts.map(({ role, parent, choices }) => [role?.path, parent?.role?.path, choices.key]),
    ]);
  }

  /** False if entries or services may be missing, through a mistake or an include that is undecided. */
  get isComplete(): boolean {
    const isWhole = this.problems.errors.size === 0 && this.parts.every(({ tree }) => tree?.complete ?? true);
    return isWhole && !this.undecided.some(bringsEntries);
  }

  /** The host's YAML file, and those of its roles and variables. */
  get files(): string[] {
    const ofRoles = this.parts.flatMap(({ role }) => role?.file ?? []);
    return [this.file, ...ofRoles, ...[...this.defaults, ...this.vars].flatMap(({ path }) => path ?? [])];
  }

  /** `file:line:column` of a key of any of its maps. */
  placeOf(map: Dict, key: string): string {
    return this.shelf.documents.placeOf(map, key);
  }

  findPlace(container: Value, key: Value): string | undefined {
    return this.shelf.documents.findPlace(container, key);
  }

  fieldOf(map: Dict, key: string): Field {
    return new Field(this.shelf.documents, map, key);
  }

  /** The variables that a role with a literal path would bring. Any mistake is reported only if it is then added. */
  foresee(
    inclusion: Inclusion,
    parent: Part,
  ): { part: Part; defaults: VariableFile[]; vars: VariableFile[] } | undefined {
    const role = new Problems().attempt(() =>
      this.shelf.role(resolveLocal(inclusion.folder, String(inclusion.path.value))),
    );
    if (!role) return undefined;
    const part: Part = { role, inclusion, parent, choices: noChoices };
    const read = (path: string): VariableFile => ({
      path,
      kind: "main",
      values: this.shelf.variables(path).values,
      part,
    });
    return { part, defaults: role.defaults.map(read), vars: role.vars.map(read) };
  }

  follow(judge: Judge): this {
    this.#followAll(this.root, this.file, judge);
    this.problems.applyDialect(this.isAnsible);
    return this;
  }

  /** A file that is chosen may bring more inclusions, which take their places among the others. */
  #followAll(part: Part, file: string, judge: Judge): void {
    const seen = new Set<Inclusion>();
    for (let at = 0; part.tree && at < part.tree.inclusions.length; at++) {
      const inclusion = part.tree.inclusions[at];
      if (seen.has(inclusion)) continue;
      seen.add(inclusion);
      const path = inclusion.when.includes(false) ? false : this.#ask(judge, inclusion, part);
      if (path === false) continue;
      const place = (): string => inclusion.path.place;
      if (inclusion.form === "path") this.#choose(part, file, inclusion, this.#find(inclusion, path), at);
      else if (inclusion.form === "role") this.#addRole(inclusion, path, part, judge);
      else if (inclusion.values) this.#addValues(inclusion, inclusion.values, part);
      else {
        const files = this.problems.attempt(() => this.#findVariables(inclusion, path), place);
        this.#addVariables(inclusion.form, "included", files, part);
      }
    }
  }

  #ask(judge: Judge, inclusion: Inclusion, part: Part): string | false {
    const verdict = this.problems.attempt(() => ({ path: judge(inclusion, part, this) }));
    if (verdict && verdict.path === undefined) this.undecided.push(inclusion);
    return verdict?.path ?? false;
  }

  #find({ path: field, folder }: Inclusion, path: string): ListedFile[] {
    const { documents, finder } = this.shelf;
    return findListedFiles(path, "include", () => field.place, folder, { documents, finder, problems: this.problems });
  }

  #choose(part: Part, file: string, inclusion: Inclusion, files: ListedFile[], position: number): void {
    part.choices = {
      key: part.choices.key + JSON.stringify([file, position, ...files.map(({ path }) => path)]),
      files: new Map([...part.choices.files, [inclusion, files]]),
    };
    part.tree = this.shelf.includes.load(file, part.choices);
  }

  #findVariables(inclusion: Inclusion, path: string): string[] {
    const whole = resolveLocal(inclusion.folder, path);
    if (!isExpression(path) && statusOf(whole, ExitCode.yaml)) return filesAt(whole, ExitCode.yaml);
    return this.#find(inclusion, path).map((file) => file.path);
  }

  #addValues({ isOnce, path }: Inclusion, values: Dict, part: Part): void {
    if (isOnce && !this.isAnsible) this.problems.fail(path.keyPlace, `"once" needs "dialect: ansible".`);
    this.vars.push({ kind: isOnce ? "once" : "included", values, part });
  }

  #addVariables(level: "defaults" | "vars", kind: VariableFile["kind"], files: string[] | undefined, part: Part): void {
    for (const path of files ?? []) {
      const { values, problems } = this.shelf.variables(path);
      this.problems.add(problems);
      this[level].push({ path, kind, values, part });
    }
  }

  #addRole(inclusion: Inclusion, path: string, parent: Part, judge: Judge): void {
    const role = this.problems.attempt(
      () => this.#admit(this.shelf.role(resolveLocal(inclusion.folder, path)), parent),
      () => inclusion.path.place,
    );
    // A role that gets no arguments, from its includer or from above, counts once however many include it.
    const isPlain = (part: Part): boolean => lineageOf(part).every((one) => argumentsOf(one).size === 0);
    const part: Part = { role, inclusion, parent, choices: noChoices };
    if (!role || (isPlain(part) && this.parts.some((other) => other.role === role && isPlain(other)))) return;

    for (const warning of role.warnings) this.problems.warn(inclusion.path.place, warning);
    this.parts.push(part);
    this.#addVariables("defaults", "main", role.defaults, part);
    this.#addVariables("vars", "main", role.vars, part);
    if (role.file) {
      part.tree = this.shelf.includes.load(role.file);
      this.#followAll(part, role.file, judge);
    }
    part.knownFiles = this.vars.length;
  }

  #admit(role: RoleFolder, parent: Part): RoleFolder {
    const chain = lineageOf(parent).flatMap((part) => part.role?.path ?? []);
    if (chain.some((path) => realpathSync.native(path) === realpathSync.native(role.path))) {
      const cycle = [...chain.reverse(), role.path].join(" -> ");
      throw new TmplError(ExitCode.config, `the roles form a cycle: ${cycle}. Remove one.`);
    }
    if (this.parts.length > includeLimit)
      throw new TmplError(ExitCode.config, `more than ${includeLimit} roles are used.`);
    return role;
  }
}

/** A part, the one that included it, and so on to the root. */
export function lineageOf(part: Part): Part[] {
  return part.parent ? [part, ...lineageOf(part.parent)] : [part];
}

export function argumentsOf({ inclusion }: Part): ReadonlyMap<string, Field> {
  return inclusion?.arguments ?? new Map();
}
