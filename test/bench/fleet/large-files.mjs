import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { median } from "../median.mjs";
import { formatSeconds, judge } from "./measure.mjs";
import { ours } from "./ours.mjs";
import { run } from "./process.mjs";
import { OUTPUT, withSite } from "./site.mjs";

const MEGABYTES = 200;

/** What one large file adds to an `up`: beside scp, and beside a tenth of it where the host has only BusyBox. */
export async function largeFiles({ repeat }) {
  const [openssh, dropbear] = [{}, { dropbear: true, tools: "BusyBox", sh: "busybox" }];
  const [tiny, large, scp] = await timesOn(openssh, repeat, [up(0), up(MEGABYTES), copy(MEGABYTES)]);
  const [tenth, whole] = await timesOn(dropbear, repeat, [up(MEGABYTES / 10), up(MEGABYTES)]);
  return [
    [
      `A file of ${MEGABYTES} MB, beyond the ${formatSeconds(tiny)} of a tiny one`,
      formatSeconds(large - tiny),
      `scp: ${formatSeconds(scp)}`,
      ...judge((large - tiny) / scp, "times as long", { atMost: 2 }),
    ],
    [
      `A file of ${MEGABYTES} MB, to Dropbear with BusyBox`,
      formatSeconds(whole),
      `${MEGABYTES / 10} MB: ${formatSeconds(tenth)}`,
      ...judge(whole / tenth, "times as long", { atMost: 12 }),
    ],
  ];
}

/** The median of each way of sending a file. They take turns, each to a host that is as new. */
function timesOn(system, repeat, ways) {
  return withSite({ hosts: 1, files: 0, ...system }, async (site) => {
    const times = ways.map(() => []);
    for (let count = 0; count < repeat; count++) {
      for (const [at, { megabytes, send }] of ways.entries()) {
        site.wipe();
        ours.stacks.reset(site);
        rmSync(site.path("config"), { recursive: true });
        site.write("config/tmpl.yaml", "files: [{ src: payload, dst: payload, translate: false }]\n");
        const payload = site.path("config/payload");
        execFileSync("sh", ["-c", `head -c ${megabytes * 1e6 + 1} /dev/urandom >"$0" && sync`, payload]);
        times[at].push((await send(site, payload)).seconds);
        execFileSync("cmp", [payload, site.sshd.path(`${OUTPUT}/payload`)]);
      }
    }
    for (const [at, { title }] of ways.entries()) console.error(`${title}: ${times[at].map(formatSeconds).join(", ")}`);
    return times.map(median);
  });
}

function up(megabytes) {
  return { title: `up, ${megabytes} MB`, megabytes, send: (site) => ours.stacks.push(site) };
}

function copy(megabytes) {
  const send = async (site, payload) => {
    await site.sshd.run(`install -d -o app ${OUTPUT}`);
    return run(site, ["scp", "-q", "-F", site.sshConfig, payload, `web1:${OUTPUT}/`]);
  };
  return { title: `scp, ${megabytes} MB`, megabytes, send };
}
