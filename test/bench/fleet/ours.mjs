import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { root, run } from "./process.mjs";
import { OUTPUT } from "./site.mjs";

const ALL = ["--stack", "all"];
const PER_HOST = [...ALL, "--resource-per", "host"];

/** Tools, as in peers.mjs. `reset(site)` forgets the state. */
export const ours = {
  stacks: layout("a stack for each host", []),
  files: layout("a resource for each file", ALL),
  hosts: layout("a resource for each host", PER_HOST),
  plain: program("plain pulumi", "fleet-program.cjs"),
  nothing: { ...program("a provider that does nothing", "idle-program.cjs"), writesNothing: true },
  empty: { ...program("an empty program", "empty-program.cjs"), writesNothing: true },
};

/** Runs `diff`, and checks that it found changes, or none, as expected. */
export async function diff(site, { changed, flags = [] }) {
  const result = await command(site, "diff", flags);
  assert.equal(/^~ update /m.test(result.output), changed, result.output.slice(0, 2000));
  return result;
}

/** On a team's backend, a site forgets its state by taking a new project. */
let projects = 0;

function layout(title, flags) {
  const reset = (site) => {
    rmSync(site.path("state"), { recursive: true, force: true });
    site.project = `bench${projects++}`;
  };
  return { title, flags, reset, push: (site, options) => command(site, "up", ["-y", ...flags], options) };
}

/** `site.backend` is the environment of a team's backend, if it uses one. */
function command(site, name, flags, options) {
  const where = ["-H", site.hosts.join(","), "-F", site.sshConfig, "-o", OUTPUT, "--state", site.path("state")];
  if (site.backend) where.push("--project", site.project);
  const env = site.backend && { ...site.backend, PULUMI_CONFIG_PASSPHRASE: "benchmark" };
  return runCommand(site, [name, "config", ...where, ...flags], { ...options, env });
}

export function runCommand(site, args, options = {}) {
  const bin = join(site.build, "dist/cli/bin/pulumi-tmpl.js");
  return run(site, [process.execPath, bin, ...args], { ...options, env: { ...engine(), ...options.env } });
}

function program(title, main) {
  const pulumi = (site, ...args) => {
    const env = {
      ...engine(),
      PULUMI_BACKEND_URL: `file://${site.path(main)}`,
      PULUMI_CONFIG_PASSPHRASE: "benchmark",
      PULUMI_DISABLE_AUTOMATIC_PLUGIN_ACQUISITION: "true",
      PULUMI_SKIP_UPDATE_CHECK: "true",
      BENCH_SITE: site.folder,
      BENCH_SSH_CONFIG: site.sshConfig,
    };
    return run(site, ["pulumi", "--non-interactive", ...args], { env, cwd: site.path(main) });
  };
  const reset = (site) => {
    rmSync(site.path(main), { recursive: true, force: true });
    mkdirSync(site.path(main, "node_modules"), { recursive: true });
    symlinkSync(site.build, site.path(main, "node_modules/pulumi-tmpl"));
    symlinkSync(join(site.build, "node_modules/@pulumi"), site.path(main, "node_modules/@pulumi"));
    cpSync(join(import.meta.dirname, main), site.path(main, main));
    const runtime = "{name: nodejs, options: {typescript: false}}";
    site.write(`${main}/Pulumi.yaml`, `name: bench\nruntime: ${runtime}\nmain: ${main}\n`);
    site.write(`${main}/package.json`, "{}\n");
    return pulumi(site, "stack", "init", "all");
  };
  return {
    title,
    reset,
    push: (site) => pulumi(site, "up", "--yes"),
    preview: (site) => pulumi(site, "preview", "--diff"),
  };
}

let engineFolder;

function engine() {
  engineFolder ??= execFileSync(join(root, "scripts/install-engine"), { encoding: "utf8" }).trim().split("\n").at(-1);
  return { PATH: engineFolder + delimiter + process.env.PATH };
}
