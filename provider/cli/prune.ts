// `history --prune`.

import { ExitCode } from "../common/index.js";
import { prune } from "../fleet/index.js";
import type { FleetRequest, HostSpares } from "../fleet/types.js";
import type { TerminalOperator } from "./operator.js";
import { confirm } from "./output/prompt.js";
import { type Line, plural } from "./output/text.js";
import { concludeReading } from "./reading.js";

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
  if (!flags.json) terminal.printLines(hosts.map(closingLine));
  return concludeReading(
    operator,
    () => hosts.map(({ host, copies, needed }) => ({ host, pruned: copies, needed })),
    failed,
  );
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
