import { median } from "../median.mjs";
import { diff } from "./ours.mjs";

/** How each situation is brought about, and what is then timed. All but the first need the tool's files in place. */
export const situations = {
  first: async (site, tool, options) => {
    site.wipe();
    await tool.reset?.(site);
    return tool.push(site, options);
  },
  unchanged: (site, tool) => tool.push(site),
  oneFile: async (site, tool) => {
    site.revision++;
    await site.publish();
    return tool.push(site);
  },
  oneTemplate: async (site, tool, options) => {
    site.edition++;
    await site.publish();
    return tool.push(site, options);
  },
  // The change is taken back, so that the hosts are still right.
  preview: async (site, tool) => {
    site.edition++;
    await site.publish();
    const result = await tool.preview(site);
    site.edition--;
    await site.publish();
    return result;
  },
  diff: (site) => diff(site, { changed: false }),
};

/** The median time of a situation, and the highest memory. The hosts' files are checked after every run. */
export async function measure(site, tool, situation, { repeat, watchMemory }) {
  const runs = [];
  for (let count = 0; count < repeat; count++) {
    runs.push(await situations[situation](site, tool, { watchMemory }));
    if (!tool.writesNothing) site.verify(tool.title);
  }
  const times = runs.map((result) => result.seconds);
  const size = `${site.hosts.length} x ${site.names.length}`;
  console.error(`${tool.title}, ${situation}, ${size}: ${times.map(formatSeconds).join(", ")}`);
  return { seconds: median(times), memory: Math.max(...runs.map((result) => result.memory ?? 0)) };
}

export function formatSeconds(seconds) {
  return seconds === undefined ? "-" : `${seconds.toFixed(2)} s`;
}

export function formatGigabytes(bytes) {
  return `${(bytes / 1e9).toFixed(2)} GB`;
}

/** The last three cells of a row: the result, its target, and whether that is met. */
export function judge(value, unit, { atLeast, atMost }) {
  const result = Number.isNaN(value) ? "-" : `${Number(value.toFixed(2))} ${unit}`;
  if (atLeast === undefined && atMost === undefined) return [result, "-", "-"];
  const target = atLeast === undefined ? `at most ${atMost}` : `at least ${atLeast}`;
  if (Number.isNaN(value)) return [result, target, "-"];
  const met = atLeast === undefined ? value <= atMost : value >= atLeast;
  return [result, target, met ? "yes" : "**no**"];
}
