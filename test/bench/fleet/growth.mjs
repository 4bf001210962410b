import { readFileSync } from "node:fs";
import { crowd } from "./crowd.mjs";
import { manyEntries } from "./entries.mjs";
import { largeFiles } from "./large-files.mjs";
import { formatGigabytes, formatSeconds, judge, measure } from "./measure.mjs";
import { diff, ours } from "./ours.mjs";
import { playbook } from "./playbook.mjs";
import { startProxy, withSite } from "./site.mjs";

const LATENCY_MS = 100;

/** Each has hosts of its own, and gives its rows. Most set a large run beside a small one. */
export const growthCases = {
  "round-trips": roundTrips,
  "many-hosts": manyHosts,
  crowd,
  "many-files": manyFiles,
  "many-entries": manyEntries,
  "large-files": largeFiles,
  playbook,
  "playbook-loop": (options) => playbook(options, true),
};

async function manyHosts({ hosts, files, repeat }) {
  const small = await firstPush({ hosts: hosts * 2, files }, { repeat, watchMemory: true });
  const large = await firstPush({ hosts: hosts * 20, files }, { repeat, watchMemory: true });
  const memory = [formatGigabytes(large.memory), `${hosts * 2} hosts: ${formatGigabytes(small.memory)}`];
  return [
    tenfoldRow(hosts * 2, "hosts", small, large),
    [`${hosts * 20} hosts, peak memory`, ...memory, ...judge(large.memory / 1e9, "GB", { atMost: 1.5 })],
  ];
}

async function manyFiles({ files, repeat }) {
  const small = await firstPush({ hosts: 1, files: files * 10 }, { repeat });
  const large = await firstPush({ hosts: 1, files: files * 100 }, { repeat });
  return [tenfoldRow(files * 10, "files", small, large)];
}

function firstPush(size, options) {
  return withSite(size, (site) => measure(site, ours.hosts, "first", options));
}

function tenfoldRow(count, noun, small, large) {
  const times = [formatSeconds(large.seconds), `${count} ${noun}: ${formatSeconds(small.seconds)}`];
  const verdict = judge(large.seconds / small.seconds, "times as long", { atMost: 12 });
  return [`${count * 10} ${noun}, first push`, ...times, ...verdict];
}

/**
 * Counts the round trips that a run waits for, as the time that a second's more latency adds. Counting packets would
 * take SSH's window updates for round trips, though nobody waits for them.
 */
async function roundTrips({ files }) {
  const both = async (site) => [await timeThrough(site, LATENCY_MS), await timeThrough(site, LATENCY_MS + 1000)];
  const small = await withSite({ hosts: 1, files: 5 }, both);
  const large = await withSite({ hosts: 1, files: files * 10 }, both);
  const titles = { push: "a `FileSet`'s first push", diff: "`diff` with every file changed" };
  return Object.entries(titles).map(([step, title]) => {
    const [few, many] = [small, large].map(([near, far]) => ({
      trips: Math.round(far[step] - near[step]),
      seconds: near[step],
    }));
    const cell = ({ trips, seconds }) => `${trips} in ${formatSeconds(seconds)}`;
    const verdict = judge(many.trips - few.trips, "more", { atMost: 0 });
    return [
      `Round trips of ${LATENCY_MS} ms, ${files * 10} files, ${title}`,
      cell(many),
      `5 files: ${cell(few)}`,
      ...verdict,
    ];
  });
}

async function timeThrough(site, latencyMs) {
  const { sshd } = site;
  const proxy = await startProxy({ target: sshd.port, latencyMs });
  site.write("slow_known_hosts", `[127.0.0.1]:${proxy.port} ${sshd.hostKey}\n`);
  const overrides = `Port ${proxy.port}\nUserKnownHostsFile ${site.path("slow_known_hosts")}\n`;
  site.write("slow_ssh_config", overrides + readFileSync(sshd.sshConfig, "utf8"));
  site.sshConfig = site.path("slow_ssh_config");
  try {
    const push = await measure(site, ours.hosts, "first", { repeat: 1 });
    site.release++;
    await site.publish();
    const compared = await diff(site, { changed: true, flags: ours.hosts.flags });
    if (proxy.connections === 0) throw new Error("Nothing went through the proxy.");
    return { push: push.seconds, diff: compared.seconds };
  } finally {
    await proxy.stop();
  }
}
