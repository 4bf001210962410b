import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { root, run } from "./process.mjs";
import { OUTPUT } from "./site.mjs";

/** Tools, as in peers.mjs. `reset(site)` forgets the state. */
export const ours = {
  stacks: layout("a stack for each host", []),
  files: layout("a resource for each file", ["--stack", "all"]),
  hosts: layout("a resource for each host", ["--stack", "all", "--resource-per", "host"]),
  plain: program("plain pulumi up", "fleet-program.cjs"),
  nothing: { ...program("a provider that does nothing", "idle-program.cjs"), writesNothing: true },
};

/** Runs `diff`, and checks that it found changes, or none, as expected. */
export async function diff(site, { changed, flags = [] }) {
  const result = await command(site, "diff", flags);
  assert.equal(/^~ update /m.test(result.output), changed, result.output.slice(0, 2000));
  return result;
}

function layout(title, flags) {
  return {
    title,
    flags,
    reset: (site) => rmSync(site.path("state"), { recursive: true, force: true }),
    push: (site, options) => command(site, "up", ["-y", ...flags], options),
  };
}

function command(site, name, flags, options) {
  const bin = join(root, "dist/cli/bin/pulumi-tmpl.js");
  const where = ["-H", site.hosts.join(","), "-F", site.sshConfig, "-o", OUTPUT, "--state", site.path("state")];
  return run(site, [process.execPath, bin, name, "config", ...where, ...flags], { env: engine(), ...options });
}

function program(title, main) {
  const pulumi = (site, ...args) => {
    const env = {
      ...engine(),
      PULUMI_BACKEND_URL: `file://${site.path("project")}`,
      PULUMI_CONFIG_PASSPHRASE: "benchmark",
      PULUMI_DISABLE_AUTOMATIC_PLUGIN_ACQUISITION: "true",
      PULUMI_SKIP_UPDATE_CHECK: "true",
      BENCH_SITE: site.folder,
      BENCH_SSH_CONFIG: site.sshConfig,
    };
    return run(site, ["pulumi", "--non-interactive", ...args], { env, cwd: site.path("project") });
  };
  const reset = (site) => {
    rmSync(site.path("project"), { recursive: true, force: true });
    mkdirSync(site.path("project/node_modules"), { recursive: true });
    symlinkSync(root, site.path("project/node_modules/pulumi-tmpl"));
    symlinkSync(join(root, "node_modules/@pulumi"), site.path("project/node_modules/@pulumi"));
    cpSync(join(import.meta.dirname, main), site.path("project", main));
    const runtime = "{name: nodejs, options: {typescript: false}}";
    site.write("project/Pulumi.yaml", `name: bench\nruntime: ${runtime}\nmain: ${main}\n`);
    site.write("project/package.json", "{}\n");
    return pulumi(site, "stack", "init", "all");
  };
  return { title, reset, push: (site) => pulumi(site, "up", "--yes") };
}

let engineFolder;

function engine() {
  engineFolder ??= execFileSync(join(root, "scripts/install-engine"), { encoding: "utf8" }).trim().split("\n").at(-1);
  return { PATH: engineFolder + delimiter + process.env.PATH };
}
