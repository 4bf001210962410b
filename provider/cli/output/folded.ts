// The short form of a long plan: a line for each path.

import { groupBy } from "../../common/index.js";
import { ACTIONS, actionLabel, attributeDetails, originDetails, warningDetails } from "./change.js";
import { nameHosts, withList } from "./host-names.js";
import type { ChangeJson, PlanJson } from "./plan-data.js";
import { columnWidth, type Line, type Span, trimEnd, widthOf } from "./text.js";

type Row = ChangeJson & { host: string };

const INDENT = 12;

/** A line for each path and action, with its changed lines and its hosts, and under it all that deserves a look. */
export function foldedLines(plans: readonly PlanJson[], width: number): Line[] {
  const all = plans.map(({ host }) => host);
  const rows = plans.flatMap(({ host, changes }) => changes.map((change) => ({ ...change, host })));
  const paths = groupBy(rows, ({ path }) => path);
  const groups = [...paths.values()].flatMap((ofPath) => [...groupBy(ofPath, ({ action }) => action).values()]);
  const pathWidth = columnWidth([...paths.keys()], width - 36);
  const sizes = groups.map(sizeOf);
  const sizeWidth = sizes.reduce((most, size) => Math.max(most, widthOf(size)), 0);

  return groups.flatMap((group, index) => {
    const [{ action, path }] = group;
    const start: Line = [
      [ACTIONS[action].style, actionLabel(action).padEnd(10)],
      ["bold", path],
      " ".repeat(Math.max(0, pathWidth - path.length) + 2),
      ...sizes[index],
      " ".repeat(sizeWidth - widthOf(sizes[index])),
    ];
    const heading = all.length > 1 ? withList(start, hostsOf(group, all), width, INDENT) : [trimEnd(start)];
    return [...heading, ...remarks(group, all, width)];
  });
}

/** `+12 -3`. Where the hosts differ, from the least to the most: `+10..12`. */
function sizeOf(group: Row[]): Line {
  const diffs = [...new Set(group.flatMap(({ diff }) => diff || []))];
  const count = (sign: string, style: "green" | "red"): Span[] => {
    const counts = diffs.map((diff) => diff.split(`\n${sign}`).length - 1);
    const [least, most] = [Math.min(...counts), Math.max(...counts)];
    return most > 0 ? [[style, least === most ? `${sign}${most}` : `${sign}${least}..${most}`]] : [];
  };
  const words = [...new Set(group.flatMap(otherContentOf))].map((word): Span => ["dim", word]);
  return [...count("+", "green"), ...count("-", "red"), ...words].flatMap((span, at) => (at ? [" ", span] : [span]));
}

/** What stands in for a count of lines. */
function otherContentOf({ action, before, after, contentChanged, secret, diff }: Row): string[] {
  if (action === "none") return [];
  if (before.kind === "link" || after.kind === "link") return ["link"];
  if (before.kind === "folder" || after.kind === "folder") return ["folder"];
  if (!contentChanged || diff) return [];
  return [secret ? "secret" : diff === "" ? "empty" : "binary or large"];
}

/** Each remark once, with its hosts unless it holds for all of the group's. */
function remarks(group: Row[], all: string[], width: number): Line[] {
  const made = group.flatMap((row) => remarksOn(row).map((lines) => ({ host: row.host, lines })));
  return [...groupBy(made, ({ lines }) => JSON.stringify(lines)).values()].flatMap((same) => {
    const [{ lines }] = same;
    if (same.length === group.length) return lines;
    const [first, ...rest] = hostsOf(same, all);
    return [...lines.slice(0, -1), ...withList(lines[lines.length - 1], [`on ${first}`, ...rest], width, INDENT)];
  });
}

function remarksOn(row: Row): Line[][] {
  return [
    ...[...originDetails(row), ...attributeDetails(row)].map((line) => [line]),
    ...row.warnings.map(warningDetails),
  ];
}

function hostsOf(rows: { host: string }[], all: string[]): string[] {
  return nameHosts(
    rows.map(({ host }) => host),
    all,
  );
}
