import { show, writeInto } from "../fleet/index.js";
import { fleetAction } from "./fleet-action.js";
import { entriesToJson, printContents, printEntries } from "./output/entries.js";
import { plural } from "./output/text.js";
import { concludeReading } from "./reading.js";

export const run = fleetAction(async (request, operator, paths) => {
  const { flags, terminal } = operator;
  const { found, failed } = await show(request, operator, paths);
  if (flags.into !== undefined) {
    const count = writeInto(flags.into, found, terminal.log);
    terminal.note(`Wrote ${plural(count, "path")} of ${plural(found.length, "host")} into ${flags.into}`);
  } else if (!flags.json && paths.length > 0) await printContents(terminal, found);
  else if (!flags.json) printEntries(terminal, found);
  return concludeReading(operator, () => entriesToJson(found, paths.length > 0), failed);
});
