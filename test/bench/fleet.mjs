import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { comparisons, runComparisons } from "./fleet/comparisons.mjs";
import { growthCases } from "./fleet/growth.mjs";
import { peers } from "./fleet/peers.mjs";
import { releaseCases, runReleaseCases } from "./fleet/release.mjs";

const cases = [...Object.keys(comparisons), ...Object.keys(releaseCases), ...Object.keys(growthCases)];
const usage = `Usage: node test/bench/fleet.mjs [CASE...] [OPTIONS]

Deploys the same files to real sshds on loopback with each tool, and checks every result against Jinja2's.
Needs root, for the hosts' namespaces, and in PYTHON an interpreter with Jinja2 and the peers.

Cases (default: all): ${cases.join(", ")}

  --repeat N    Runs of each measurement, of which the median counts (3)
  --hosts N     Hosts; many-hosts uses 2 and 20 times as many, and crowd 10 and 100 times (10)
  --files N     Files on a host; round-trips uses 10 times as many, many-files and many-entries 10 and 100 times (50)
  --alone       Leave release 0.1.0 out of the cases that start with "since"
  --peers A,B   Of ${Object.keys(peers).join(", ")}, or none (pyinfra,mitogen,rsync)`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    repeat: { type: "string", default: "3" },
    hosts: { type: "string", default: "10" },
    files: { type: "string", default: "50" },
    peers: { type: "string", default: "pyinfra,mitogen,rsync" },
    alone: { type: "boolean" },
    help: { type: "boolean" },
  },
});
const chosen = positionals.length > 0 ? positionals : cases;
const options = {
  alone: values.alone,
  repeat: Number(values.repeat),
  hosts: Number(values.hosts),
  files: Number(values.files),
  peers: values.peers === "none" ? [] : values.peers.split(","),
};
const valid =
  chosen.every((name) => cases.includes(name)) &&
  options.peers.every((name) => Object.hasOwn(peers, name)) &&
  [options.repeat, options.hosts, options.files].every((count) => Number.isInteger(count) && count > 0);
if (values.help || !valid) {
  console.log(usage);
  process.exit(values.help ? 0 : 2);
}

console.log(`## Fleets\n\n${options.hosts} hosts of ${options.files} files; medians of ${options.repeat};`);
console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}, which the hosts share.`);

const { rows, peerRows } = await runComparisons(
  chosen.filter((name) => name in comparisons),
  options,
);
printTable(["Peer", "First push", "Nothing to change", "One file on one host", "One template on every host"], peerRows);
rows.push(
  ...(await runReleaseCases(
    chosen.filter((name) => name in releaseCases),
    options,
  )),
);
for (const name of chosen.filter((name) => name in growthCases)) rows.push(...(await growthCases[name](options)));
printTable(["Case", "Ours", "Beside", "Result", "Target", "Met"], rows);

function printTable(heading, lines) {
  if (lines.length === 0) return;
  const table = [heading, heading.map(() => "---"), ...lines].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`\n${table.join("\n")}`);
}
