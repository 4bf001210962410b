import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Report } from "../../resources/report.js";

let files = 0;

/** Makes a file for the provider's reports, and passes each on as it is appended. `stop` passes on the last ones. */
export function followReports(folder: string, onReport?: (report: Report) => void): { file: string; stop(): void } {
  const file = join(folder, `reports-${++files}`);
  const descriptor = openSync(file, "w+", 0o600);
  let rest = Buffer.alloc(0);
  const drain = (): void => {
    // A descriptor is read from where its last read ended.
    const bytes = Buffer.concat([rest, readFileSync(descriptor)]);
    const end = bytes.lastIndexOf("\n") + 1;
    rest = bytes.subarray(end);
    for (const line of bytes.toString("utf8", 0, end).split("\n").slice(0, -1)) onReport?.(JSON.parse(line));
  };
  const timer = setInterval(drain, 150);
  return {
    file,
    stop: (): void => {
      clearInterval(timer);
      drain();
      closeSync(descriptor);
    },
  };
}
