// How output names the hosts that it concerns.

import { type Line, trimEnd, widthOf, wrapList } from "./text.js";

const MOST_NAMED = 3;

/** Some of a plan's hosts, as briefly as leaves no doubt which. */
export function nameHosts(some: readonly string[], all: readonly string[]): string[] {
  const names = new Set(some);
  const others = all.filter((host) => !names.has(host));
  if (names.size <= MOST_NAMED) return [...names];
  if (others.length === 0) return [`all ${names.size} hosts`];
  const isMost = others.length <= MOST_NAMED && names.size > 2 * others.length;
  return isMost ? [`all ${all.length} hosts but ${others[0]}`, ...others.slice(1)] : [...names];
}

/** Ends a line with a list. One that is too long for that goes below it. */
export function withList(start: Line, items: readonly string[], width: number, indent: number): Line[] {
  const text = items.join(", ");
  if (widthOf(start) + 2 + text.length <= width) return [[...start, "  ", text]];
  return [trimEnd(start), ...wrapList(items, width - indent).map((line) => [" ".repeat(indent), line])];
}

/** Each host's lines, indented under its name. One host alone needs no name. */
export function linesByHost<Item extends { host: string }>(
  items: readonly Item[],
  linesOf: (item: Item) => Line[],
): Line[] {
  if (items.length === 1) return linesOf(items[0]);
  return items.flatMap((item): Line[] => [[["bold", item.host]], ...linesOf(item).map((line) => ["  ", ...line])]);
}
