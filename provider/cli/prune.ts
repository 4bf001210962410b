// `history --prune`.

import { ExitCode, exitCodeOf } from "../common/index.js";
import { prune } from "../fleet/index.js";
import type { FleetRequest, HostSpares } from "../fleet/types.js";
import type { TerminalOperator } from "./operator.js";
import { printError } from "./output/errors.js";
import { confirm } from "./output/prompt.js";
import { resultsToJson } from "./output/results.js";
import { type Line, plural } from "./output/text.js";

export async function pruneJournals(request: FleetRequest, operator: TerminalOperator): Promise<number> {
  const { flags, terminal } = operator;
  const { hosts, failed, declined } = await prune(request, operator, async (found) => {
    if (!flags.json || !flags.yes) terminal.noteLines(found.flatMap(listing));
    const count = found.reduce((sum, { copies }) => sum + copies.length, 0);
    return flags.yes || confirm(terminal, `Remove ${plural(count, "kept file")} for good?`);
  });
  if (declined) {
    terminal.note("Nothing was changed.");
    return ExitCode.general;
  }
  if (flags.json) {
    const rows = hosts.map(({ host, copies, needed }) => ({ host, pruned: copies, needed }));
    terminal.json({ hosts: [...rows, ...resultsToJson(failed)] });
  } else {
    terminal.printLines(hosts.map(closingLine));
    for (const { error } of failed) printError(terminal, error);
  }
  return failed.length === 0 ? 0 : exitCodeOf(failed[0].error);
}

function listing({ host, copies }: HostSpares): Line[] {
  return copies.length === 0 ? [] : [[["bold", host]], ...copies.map((copy): Line => ["  ", ["red", "- "], copy])];
}

function closingLine({ host, copies, needed }: HostSpares): Line {
  const staying = needed === 0 ? "" : `; ${needed} still needed for destroy or rollback`;
  return [
    ["bold", host],
    `  ${copies.length === 0 ? "nothing to prune" : `${plural(copies.length, "kept file")} removed`}${staying}`,
  ];
}
