// What is declared on the host around a path: by the request itself, or by another resource of its stack.

import { expandHome, isWithin, parentsOf } from "../common/index.js";
import type { DeclaredEntry } from "./declare.js";
import { type Applicant, entryOfWish, holdersOf, isAmong, pathsOfEntry } from "./holders.js";
import type { Inspection, PathRecord } from "./model.js";
import type { EntrySettings, Holder } from "./types.js";

/** An entry, as far as others need to know it. */
export type Neighbour = EntrySettings & { path: string };

export class Neighbourhood {
  readonly #own = new Map<string, Neighbour>();
  #needed: Set<string> | undefined;

  constructor(
    private readonly request: Applicant & { files: DeclaredEntry[]; keep?: string[] },
    private readonly inspection: Inspection,
  ) {
    for (const entry of request.files) {
      for (const path of pathsOfEntry(entry))
        this.#own.set(this.absolute(path), path === entry.path ? entry : { path });
    }
  }

  absolute(path: string): string {
    return expandHome(path, this.inspection.home);
  }

  /** The entry at a path, whether that is written with `~` or not. */
  at(path: string): Neighbour | undefined {
    const { home } = this.inspection;
    const absolute = this.absolute(path);
    const own = this.#own.get(absolute);
    if (own) return own;
    const spellings = isWithin(absolute, home) ? [absolute, `~${absolute.slice(home.length)}`] : [absolute];
    const spelling = spellings.find((each) => this.request.neighbours?.has(each));
    return spelling === undefined ? undefined : entryOfWish(spelling, this.request.neighbours?.get(spelling) as string);
  }

  /** The entries above a path, the nearest first. */
  above(path: string): Neighbour[] {
    return parentsOf(this.absolute(path)).flatMap((parent) => this.at(parent) ?? []);
  }

  /** Whether a path is declared, or must be a folder because one below it is. */
  needs(path: string): boolean {
    this.#needed ??= new Set(
      [...this.#own.keys(), ...(this.request.neighbours?.keys() ?? []), ...(this.request.keep ?? [])].flatMap(
        (each) => {
          const absolute = this.absolute(each);
          return [absolute, ...parentsOf(absolute)];
        },
      ),
    );
    return this.#needed.has(this.absolute(path));
  }

  /** The resource of this host and stack that alone holds a path. */
  holderOf(record: PathRecord | undefined): Holder | undefined {
    const { claim, owners, formerStacks = [] } = this.request;
    const [holder, ...sharers] = holdersOf(record);
    if (!claim || !holder || sharers.length > 0) return undefined;
    const isOurs = holder.host === claim.host && [claim.stack, ...formerStacks].includes(holder.stack);
    return isOurs || isAmong(holder, owners) ? holder : undefined;
  }

  /**
   * Whether such a resource is about to give the path back: `undefined` if we are not told. Its delete comes last, so a
   * step that needs the path gone does that itself.
   */
  isLeaving(record: PathRecord | undefined): boolean | undefined {
    const holder = this.holderOf(record);
    const { owners, keep, wishOf } = this.request;
    if (!holder || record?.settings.retain || this.at(holder.path) || keep?.includes(holder.path)) return false;
    if (isAmong(holder, owners)) return true;
    return wishOf?.(holder) === null || undefined;
  }
}
