// What a question is about, in a few lines: the counts, all that is lost, and the hosts that are left out.

import { ExitCode, exitCodeOf, groupBy } from "../../common/index.js";
import type { FailedHost, HostPlan, Proposal } from "../../fleet/types.js";
import type { Change } from "../../plan/types.js";
import { ACTIONS } from "./change.js";
import { nameHosts, withList } from "./host-names.js";
import { reasonOf } from "./results.js";
import { columnWidth, commas, type Line, plural, type Span, type Style, splitLines } from "./text.js";

type Row = Change & { host: string; notes: string[] };

const KINDS = {
  create: ["green", "to create"],
  update: ["yellow", "to change"],
  takeover: ["magenta", "to take over"],
  remove: ["red", "to remove"],
  restore: ["cyan", "to give back"],
} as const;

export function summaryLines(proposal: Proposal, width: number): Line[] {
  const { plans } = proposal;
  const rows = plans.flatMap(rowsOf);
  const all = plans.map(({ host }) => host);
  const paths = (isListed: (row: Row) => boolean): Line[] => pathLines(rows.filter(isListed), all, width);
  const undoing = (isDeletion: boolean): Line[] =>
    paths(
      ({ drift, partOf, action, before }) =>
        drift && partOf === undefined && action !== "none" && (before.kind === "absent") === isDeletion,
    );
  const [removed, givenBack] = ["remove", "restore"].map((wanted) => paths(({ action }) => action === wanted));
  return [
    countLine(proposal),
    ...section("red", "To remove:", removed),
    ...section("cyan", "To give back as first found, in place of ours:", givenBack),
    ...section("magenta", "Edited by hand, and the edit will be overwritten:", undoing(false)),
    ...section("magenta", "Deleted by hand, and will be put back:", undoing(true)),
    ...absentHostLines(proposal),
  ];
}

/** The hosts on which a path changes or is taken over. */
export function countAffected(plans: readonly HostPlan[]): number {
  return plans.filter(({ changes }) => changes.some((change) => kindOf(change) !== "none")).length;
}

function kindOf({ action, takeover }: Change): keyof typeof KINDS | "none" {
  return takeover && (action === "update" || action === "none") ? "takeover" : action;
}

function countLine({ plans, hosts }: Proposal): Line {
  const kinds = groupBy(
    plans.flatMap(({ changes }) => changes),
    kindOf,
  );
  const counts = Object.entries(KINDS)
    .map(([kind, [style, words]]) => ({ style, words, count: kinds.get(kind as keyof typeof KINDS)?.length ?? 0 }))
    .filter(({ count }) => count > 0)
    .map(({ style, words, count }, at): Span => [style, `${at === 0 ? plural(count, "path") : count} ${words}`]);
  if (counts.length === 0) return [["bold", `On ${plural(hosts.length, "host")}: `], "no path changes."];
  return [["bold", `On ${plural(countAffected(plans), "host")}: `], ...commas(counts), "."];
}

/** A path that moves has two rows on one host, and only their warnings tell them apart. */
function rowsOf({ host, changes }: HostPlan): Row[] {
  return [...groupBy(changes, ({ path }) => path).values()].flatMap((same) =>
    same.map((change) => ({ ...change, host, notes: same.length > 1 ? change.warnings.flatMap(splitLines) : [] })),
  );
}

function pathLines(rows: Row[], all: string[], width: number): Line[] {
  const pathWidth = columnWidth(
    rows.map(({ path }) => path),
    width - 24,
  );
  return [...groupBy(rows, ({ path, action }) => `${action} ${path}`).values()].flatMap((same) => {
    const [{ path, action }] = same;
    const { style, sign } = ACTIONS[action];
    const start: Line = ["  ", [style, sign], ` ${path}`, " ".repeat(Math.max(0, pathWidth - path.length))];
    const hosts = same.map(({ host }) => host);
    const notes = [...new Set(same.flatMap((row) => row.notes))].map((note): Line => ["      ", ["yellow", note]]);
    return [...withList(start, nameHosts(hosts, all), width, 6), ...notes];
  });
}

function absentHostLines({ action, plans, hosts, failed }: Proposal): Line[] {
  // Only `destroy --forget` has work for a host of which it has no plan.
  const planned = new Set(plans.map(({ host }) => host));
  const forgotten = action === "destroy" ? hosts.filter((host) => !planned.has(host)) : [];
  const leftOut = failed.filter(({ host }) => !forgotten.includes(host));
  const isUnreachable = ({ error }: FailedHost): boolean => exitCodeOf(error) === ExitCode.unreachable;
  const width = columnWidth(failed.map(({ host }) => host));
  const lineOf = (host: string): Line => {
    const failure = failed.find((one) => one.host === host);
    return ["  ", failure ? `${host.padEnd(width)}  ${reasonOf(failure)[0]}` : host];
  };
  const linesOf = (unreachable: boolean): Line[] =>
    leftOut.filter((one) => isUnreachable(one) === unreachable).map(({ host }) => lineOf(host));
  return [
    ...section("red", "Cannot be reached, and will be left out:", linesOf(true)),
    ...section("red", "Cannot be reached, and will be forgotten with its files in place:", forgotten.map(lineOf)),
    ...section("red", "Failed, and will be left out:", linesOf(false)),
  ];
}

function section(style: Style, title: string, lines: Line[]): Line[] {
  return lines.length === 0 ? [] : [[[style, title]], ...lines];
}
