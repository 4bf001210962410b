import { remember } from "../common/index.js";
import { Dict } from "../python/index.js";
import { Documents } from "./documents.js";
import { PathFinder } from "./expressions.js";
import { Includes } from "./includes.js";
import { Problems } from "./problems.js";
import { type RoleFolder, readRoleFolder } from "./roles.js";
import type { Dialect } from "./types.js";
import type { Vault } from "./vault/vault.js";

/** The files of one repository. Each is read once, however many hosts and configurations use it. */
export class Shelf {
  readonly documents: Documents;
  readonly finder = new PathFinder();
  readonly includes: Includes;
  readonly #roles = new Map<string, RoleFolder>();
  readonly #variables = new Map<string, { values: Dict; problems: Problems }>();

  constructor(vault?: Vault, likelyDialect?: Dialect) {
    this.documents = new Documents(vault);
    this.includes = new Includes(this.documents, this.finder, likelyDialect);
  }

  role(path: string): RoleFolder {
    return remember(this.#roles, path, () => readRoleFolder(path));
  }

  /** A file that holds only variables. */
  variables(path: string): { values: Dict; problems: Problems } {
    return remember(this.#variables, path, () => {
      const problems = new Problems();
      return { values: this.documents.read(path, problems, { onlyVariables: true }) ?? new Dict(), problems };
    });
  }
}
