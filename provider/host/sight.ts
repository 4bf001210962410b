// Parses what sh/sight.sh prints about a batch of paths.

import { groupBy } from "../common/index.js";
import type { Observation } from "../plan/index.js";
import type { SeenFolders } from "./seen-folders.js";
import type { ScriptEvent } from "./shell.js";
import { entryOf, obstacleOf, parseRecords, parseStat } from "./tool-output.js";

export interface Sighting {
  /** Why it was looked at, and by what path. */
  role: string;
  path: string;
  seen: Observation;
  /** It has a record that cannot be read. */
  isDamaged: boolean;
}

const displacing = ["displaced", "blocked", "steered"];

export function sightingsIn(events: ScriptEvent[], folders: SeenFolders): Sighting[] {
  const byKind = groupBy(events, ({ kind }) => kind);
  const only = (kind: string): ScriptEvent => (byKind.get(kind) as ScriptEvent[])[0];
  const { fields } = only("seen");
  const [statText, digestText] = only("stats").fields;
  const digests = digestText.split(" ").slice(0, -1);
  // Regular files come first.
  const otherStats = statText.split("\n");
  const fileStats = otherStats.splice(0, digests.length);
  const targets = only("links").text.toString().split("\0");
  const records = parseRecords(only("records").text.toString());

  return Array.from({ length: fields.length / 6 }, (_, at) => {
    const [role, path, location, kind, recorded, obstacle] = fields.slice(at * 6, at * 6 + 6);
    const stat = (kind === "regular" ? fileStats : ["link", "other", "made"].includes(kind) ? otherStats : []).shift();
    const detail = (kind === "regular" ? digests : kind === "link" ? targets : []).shift();
    const { record, text } = records.get(location) ?? {};
    const parsed = stat === undefined ? undefined : parseStat(stat);
    const seen: Observation = {
      location,
      actual: parsed ? entryOf(kind, parsed, detail ?? "") : { kind: "absent" },
      hardLinks: parsed?.links ?? 0,
      record,
      obstacle: obstacleOf(kind, obstacle, location, stat, detail),
      displaced: displacing.includes(kind),
      fingerprint: { stat, record: text },
      ...(parsed?.type === "folder" && { made: kind === "made", device: parsed.device }),
      ...(![...displacing, "closed"].includes(kind) && folders.above(location)),
    };
    return { role, path, seen, isDamaged: recorded === "yes" && !record };
  });
}
