import type { HostPlan } from "../../fleet/types.js";
import { changeDetails, changeHeading, detail, diffLines } from "./change.js";
import { plansToJson } from "./plan-data.js";
import type { Terminal } from "./terminal.js";
import { type Line, wrapList } from "./text.js";

/** A change, and the hosts on which it looks the same. */
interface Block {
  heading: Line;
  details: Line[];
  diff: string;
  hosts: string[];
}

/**
 * Prints what would change, path by path, and nothing at all if nothing would. A change that several hosts share is
 * shown once. Follow it with `printResults` for the counts. With `diffs: false` the lines of text are left out.
 */
export function printPlans(terminal: Terminal, plans: readonly HostPlan[], { diffs = true } = {}): void {
  for (const { heading, details, diff, hosts } of groupChanges(plans, diffs)) {
    const names = plans.length > 1 ? hostLines(hosts, terminal.width) : [];
    terminal.printLines([heading, ...names, ...details, ...diffLines(diff), []]);
  }
}

// Grouping by what is shown, not by digest, joins files that differ elsewhere, and tells nothing about secrets.
function groupChanges(plans: readonly HostPlan[], diffs: boolean): Block[] {
  const paths = new Map<string, Map<string, Block>>();
  for (const { host, changes } of plansToJson(plans)) {
    for (const change of changes) {
      const [heading, details] = [changeHeading(change), changeDetails(change)];
      const diff = diffs ? (change.diff ?? "") : "";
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
