import { remember } from "../common/index.js";
import { Dict } from "../python/index.js";
import { Documents } from "./documents.js";
import { PathFinder } from "./expressions.js";
import { Includes } from "./includes.js";
import { Problems } from "./problems.js";
import { type RoleFolder, readRoleFolder } from "./roles.js";

/** The files of one repository. Each is read once, however many hosts and configurations use it. */
export class Shelf {
  readonly documents = new Documents();
  readonly finder = new PathFinder();
  readonly includes = new Includes(this.documents, this.finder);
  readonly #roles = new Map<string, RoleFolder>();
  readonly #variables = new Map<string, { values: Dict; problems: Problems }>();

  role(path: string): RoleFolder {
    return remember(this.#roles, path, () => readRoleFolder(path));
  }

  /** A file that holds only variables. */
  variables(path: string): { values: Dict; problems: Problems } {
    return remember(this.#variables, path, () => {
      const problems = new Problems();
      return { values: this.documents.read(path, problems) ?? new Dict(), problems };
    });
  }
}
