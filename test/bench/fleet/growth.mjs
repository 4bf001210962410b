import { readFileSync } from "node:fs";
import { formatSeconds, judge, measure, median } from "./measure.mjs";
import { diff, ours } from "./ours.mjs";
import { startProxy, withSite } from "./site.mjs";

const LATENCY_MS = 100;

/** Each sets a large run of ours beside a small one, with a resource for each host, and gives its rows. */
export const growthCases = { "round-trips": roundTrips, "many-hosts": manyHosts, "many-files": manyFiles };

async function manyHosts({ hosts, files, repeat }) {
  const small = await firstPush({ hosts: hosts * 2, files }, { repeat, watchMemory: true });
  const large = await firstPush({ hosts: hosts * 20, files }, { repeat, watchMemory: true });
  const gigabytes = ({ memory }) => `${(memory / 1e9).toFixed(2)} GB`;
  const memory = [gigabytes(large), `${hosts * 2} hosts: ${gigabytes(small)}`];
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

async function roundTrips({ files, repeat }) {
  const small = await withSite({ hosts: 1, files: 5 }, (site) => countRoundTrips(site, repeat));
  const large = await withSite({ hosts: 1, files: files * 10 }, (site) => countRoundTrips(site, repeat));
  const titles = { push: "a `FileSet`'s first push", diff: "`diff` with every file changed" };
  return Object.entries(titles).map(([step, title]) => {
    const [few, many] = [small, large].map((runs) => ({
      trips: median(runs[step].map(({ trips }) => trips)),
      seconds: median(runs[step].map(({ seconds }) => seconds)),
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

async function countRoundTrips(site, repeat) {
  const { sshd } = site;
  const proxy = await startProxy({ target: sshd.port, latencyMs: LATENCY_MS });
  site.write("slow_known_hosts", `[127.0.0.1]:${proxy.port} ${sshd.hostKey}\n`);
  const overrides = `Port ${proxy.port}\nUserKnownHostsFile ${site.path("slow_known_hosts")}\n`;
  site.write("slow_ssh_config", overrides + readFileSync(sshd.sshConfig, "utf8"));
  site.sshConfig = site.path("slow_ssh_config");

  const count = async (step) => {
    proxy.roundTrips = 0;
    const { seconds } = await step();
    if (proxy.roundTrips === 0) throw new Error("Nothing went through the proxy.");
    return { seconds, trips: proxy.roundTrips };
  };
  const runs = { push: [], diff: [] };
  try {
    for (let run = 0; run < repeat; run++) {
      runs.push.push(await count(() => measure(site, ours.hosts, "first", { repeat: 1 })));
      site.release++;
      await site.publish();
      runs.diff.push(await count(() => diff(site, { changed: true, flags: ours.hosts.flags })));
    }
  } finally {
    await proxy.stop();
  }
  return runs;
}
