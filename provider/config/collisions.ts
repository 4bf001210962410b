// Finds declarations that cannot both hold: two at one path, or one below what is no folder.

import { ExitCode, parentsOf } from "../common/index.js";
import type { Mapping } from "./mappings.js";
import type { Problems } from "./problems.js";

const MOST_OF_ONE_PLACE = 10;

/** A path that some entry declares. */
export interface Occupant {
  path: string;
  noun: "destination" | "file" | "link" | "folder" | "absence";
  place(): string;
  /** Which of its loop's items, from 1. */
  item?: number;
}

/** Leaves out each file that an expression matched and that another entry names. */
export function withoutOverridden<Item extends { path: string; isMatched?: boolean }>(
  items: Item[],
  isFileEntry: (item: Item) => boolean = () => true,
): Item[] {
  const named = new Set(items.filter((item) => !item.isMatched && isFileEntry(item)).map(({ path }) => path));
  return items.filter(({ path, isMatched }) => !isMatched || !named.has(path));
}

/** The destinations, and then the links. */
export function occupantsOf(mappings: Mapping[]): Occupant[] {
  return [
    ...mappings.map(
      ({ entry, path }): Occupant => ({ path, noun: "destination", place: () => entry.place("destination") }),
    ),
    ...mappings.flatMap(({ entry, symlink }): Occupant[] =>
      symlink ? [{ path: symlink, noun: "link", place: () => entry.place("link") }] : [],
    ),
  ];
}

export function reportCollisions(occupants: Occupant[], problems: Problems): void {
  const counts = new Map<string, number>();
  const report = ({ place, item }: Occupant, message: string): void => {
    const count = (counts.get(place()) ?? 0) + 1;
    counts.set(place(), count);
    const numbered = item === undefined ? message : `item ${item}: ${message}`;
    if (item === undefined || count <= MOST_OF_ONE_PLACE) problems.fail(place(), numbered, ExitCode.mapping);
    else if (count === MOST_OF_ONE_PLACE + 1) problems.fail(place(), "more items collide.", ExitCode.mapping);
  };
  const byPath = new Map<string, Occupant>();
  for (const one of occupants) {
    const other = byPath.get(one.path);
    if (!other) byPath.set(one.path, one);
    else
      report(
        one,
        `the ${one.noun} ${one.path} collides with the ${other.noun} of ${nameOf(other)}.${hintFor(one, other)}`,
      );
  }
  for (const one of byPath.values()) {
    for (const parent of parentsOf(one.path)) {
      const other = byPath.get(parent);
      if (!other || other.noun === "folder") continue;
      const deed = other.noun === "absence" ? "declares that nothing may be" : `puts its ${other.noun}`;
      report(one, `${one.path} needs a folder where ${nameOf(other)} ${deed}.`);
    }
  }
}

function nameOf({ place, item }: Occupant): string {
  return item === undefined ? place() : `${place()} (item ${item})`;
}

function hintFor(one: Occupant, other: Occupant): string {
  if (one.noun === other.noun && (one.noun === "folder" || one.noun === "absence")) {
    return " Both may declare it only with the same settings.";
  }
  return one.item === other.item && one.place() === other.place() ? " Make the path depend on what differs." : "";
}
