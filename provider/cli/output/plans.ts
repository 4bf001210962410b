import type { HostPlan } from "../../fleet/types.js";
import { changeDetails, changeHeading, detail, diffLines } from "./change.js";
import { foldedLines } from "./folded.js";
import { type PlanJson, plansToJson } from "./plan-data.js";
import type { Terminal } from "./terminal.js";
import { type Line, plural, widthOf, wrapList } from "./text.js";

/** A plan is folded if it would fill more screens than this. */
const MOST_SCREENS = 2;

/** A change, and the hosts on which it looks the same. */
interface Block {
  heading: Line;
  details: Line[];
  diff: string;
  hosts: string[];
}

/**
 * Prints what would change, path by path, and nothing at all if nothing would. A change that several hosts share is
 * shown once. Follow it with `printResults` for the counts.
 * With `fold`, a terminal gets a line for each path in place of a long plan.
 */
export function printPlans(terminal: Terminal, plans: readonly HostPlan[], { fold = false } = {}): void {
  const { width, pageHeight } = terminal;
  const data = plansToJson(plans);
  const lines = groupChanges(data).flatMap(({ heading, details, diff, hosts }) => {
    const names = plans.length > 1 ? hostLines(hosts, width) : [];
    return [heading, ...names, ...details, ...diffLines(diff), []];
  });
  if (fold && pageHeight !== undefined && countRows(lines, width) > MOST_SCREENS * pageHeight) {
    const hint = `This plan of ${plural(lines.length, "line")} is folded by path. Pass --full to see all of it.`;
    terminal.printLines([...foldedLines(data, width), [], [["dim", hint]], []]);
  } else terminal.printLines(lines);
}

function countRows(lines: readonly Line[], width: number): number {
  return lines.reduce((rows, line) => rows + (Math.ceil(widthOf(line) / width) || 1), 0);
}

// Grouping by what is shown, not by digest, joins files that differ elsewhere, and tells nothing about secrets.
function groupChanges(plans: readonly PlanJson[]): Block[] {
  const paths = new Map<string, Map<string, Block>>();
  for (const { host, changes } of plans) {
    for (const change of changes) {
      const [heading, details] = [changeHeading(change), changeDetails(change)];
      const diff = change.diff ?? "";
      const key = JSON.stringify([heading, details]) + diff;
      const blocks = paths.get(change.path) ?? new Map<string, Block>();
      const block = blocks.get(key) ?? { heading, details, diff, hosts: [] };
      block.hosts.push(host);
      paths.set(change.path, blocks.set(key, block));
    }
  }
  return [...paths.values()].flatMap((blocks) => [...blocks.values()]);
}

function hostLines(hosts: readonly string[], width: number): Line[] {
  const label = hosts.length === 1 ? "host" : "hosts";
  const names = hosts.length > 3 ? [...hosts.slice(0, -1), `${hosts.at(-1)} (${hosts.length})`] : hosts;
  return wrapList(names, width - 12).map((text, index) => detail(index === 0 ? label : "", text));
}
