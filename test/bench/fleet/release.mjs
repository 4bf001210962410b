// Sets this checkout beside release 0.1.0, each on hosts of its own. They take turns, so that varying load slows both.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { median } from "../median.mjs";
import { formatSeconds, judge, situations } from "./measure.mjs";
import { ours } from "./ours.mjs";
import { root } from "./process.mjs";
import { startAws, startPostgres, withSite } from "./site.mjs";

const RELEASE = "bbd3b83";
const BACKENDS = { S3: startAws, PostgreSQL: startPostgres };

const each = (title, tool, situation, atMost, more) => ({ title, tool, situation, atMost, ...more });
const plain = (title, situation) =>
  each(`Plain \`pulumi ${title}`, "plain", situation, 0.85, { hosts: 1, beside: ["empty", "nothing"] });
const on = (backend, title, ...rest) => ({ ...each(`${title}, on ${backend}`, ...rest), backend });

/** A case that follows one with the same tool and backend finds the hosts ready. */
export const releaseCases = {
  "since-first-stacks": each("First push, a stack for each host", "stacks", "first", 0.7),
  "since-unchanged": each("Nothing to change", "stacks", "unchanged", 1),
  "since-one-file": each("One file on one host", "stacks", "oneFile", 0.7),
  "since-one-template": each("One template on every host", "stacks", "oneTemplate", 0.65),
  "since-first-per-host": each("First push, `--stack all --resource-per host`", "hosts", "first", 0.85),
  "since-s3-unchanged": on("S3", "Nothing to change", "stacks", "unchanged", 0.5),
  "since-s3-one-template": on("S3", "One template on every host", "stacks", "oneTemplate"),
  "since-s3-first": on("S3", "First push, `--stack all`", "files", "first", 0.3),
  "since-postgres-unchanged": on("PostgreSQL", "Nothing to change", "stacks", "unchanged"),
  "since-postgres-one-template": on("PostgreSQL", "One template on every host", "stacks", "oneTemplate"),
  "since-postgres-first": on("PostgreSQL", "First push, `--stack all`", "files", "first"),
  "since-plain-first": plain("up`, one host, first", "first"),
  "since-plain-unchanged": plain("up`, one host, nothing to change", "unchanged"),
  "since-plain-one-template": plain("up`, one host, one template", "oneTemplate"),
  "since-plain-preview": plain("preview --diff`, one host, one template", "preview"),
};

/** Gives a row for each named case. With `alone`, the release is left out. */
export async function runReleaseCases(names, options) {
  const builds = options.alone || names.length === 0 ? [root] : [root, buildRelease()];
  const cases = names.map((name) => ({ hosts: options.hosts, ...releaseCases[name] }));
  const rows = [];
  for (const hosts of new Set(cases.map((one) => one.hosts))) {
    const some = cases.filter((one) => one.hosts === hosts);
    rows.push(...(await withSites(builds, { ...options, hosts }, (sites) => measureAll(some, sites, options))));
  }
  return rows;
}

async function measureAll(cases, sites, { repeat }) {
  const cleaning = [];
  const backends = {};
  const rows = [];
  let ready;
  try {
    for (const { title, tool, situation, atMost, backend, beside = [] } of cases) {
      if (backend) backends[backend] ??= await BACKENDS[backend]((step) => cleaning.unshift(step));
      for (const site of sites) site.backend = backends[backend]?.env;
      // The others go first, since a first push of theirs wipes the hosts.
      const runners = [...beside.map((other) => [sites[0], ours[other]]), ...sites.map((site) => [site, ours[tool]])];
      if (situation !== "first" && ready !== `${tool} ${backend}`)
        for (const [site, runner] of runners) await situations.first(site, runner);
      ready = `${tool} ${backend}`;
      const times = runners.map(() => []);
      for (let count = 0; count < repeat; count++) {
        for (const [index, [site, runner]] of runners.entries()) {
          times[index].push((await situations[situation](site, runner)).seconds);
          if (!runner.writesNothing) site.verify(runner.title);
        }
      }
      console.error(`${title}: ${times.map((list) => list.map(formatSeconds).join(", ")).join(" | ")}`);
      const [own, released] = times.slice(beside.length).map(median);
      const others = beside.map((other, index) => `; ${ours[other].title}: ${formatSeconds(median(times[index]))}`);
      const verdict = judge(own / released, "of its time", { atMost });
      rows.push([title, formatSeconds(own), `0.1.0: ${formatSeconds(released)}${others.join("")}`, ...verdict]);
    }
  } finally {
    for (const step of cleaning) await step();
  }
  return rows;
}

function withSites([build, ...others], options, use, sites = []) {
  return build === undefined
    ? use(sites)
    : withSite({ ...options, build }, (site) => withSites(others, options, use, [...sites, site]));
}

function buildRelease() {
  const folder = join(process.env.BENCH_CACHE ?? join(root, "node_modules/.cache"), `release-${RELEASE}`);
  if (existsSync(join(folder, "dist/index.js"))) return folder;
  mkdirSync(folder, { recursive: true });
  execFileSync("tar", ["-x", "-C", folder], {
    input: execFileSync("git", ["archive", RELEASE], { cwd: root, maxBuffer: 1e9 }),
  });
  execFileSync("npm", ["ci", "--ignore-scripts"], { cwd: folder, stdio: ["ignore", "ignore", "inherit"] });
  execFileSync(process.execPath, ["scripts/build.mjs"], { cwd: folder, stdio: "inherit" });
  return folder;
}
