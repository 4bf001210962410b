// Times `pulumi-tmpl render` on a dotfiles repository of five hosts, beside a Python script that only loads the same
// YAML with PyYAML and renders it with Jinja2. Each host is one process of each. PYTHON names an interpreter with both.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { median } from "./median.mjs";
import { FILES, HOSTS, INCLUDES, writeRepository } from "./render/repository.mjs";

const SAMPLES = Number(process.env.SAMPLES ?? 5);
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const root = mkdtempSync(join(tmpdir(), "pulumi-tmpl-bench-"));
const [config, templates] = [join(root, "config"), join(root, "templates")];
// Node would parse a bundle of extra certificates at every start, which is no part of rendering.
const { NODE_EXTRA_CA_CERTS: _certificates, ...inherited } = process.env;
const env = { ...inherited, PULUMI_TMPL_JOURNAL: join(root, "journal"), TMPDIR: root };

const python = (host, output) => [
  process.env.PYTHON ?? "python3",
  here("render/peer.py"),
  join(config, `${host}.yaml`),
  templates,
  output,
];
const ours = (host, output) => [
  process.execPath,
  here("../../dist/cli/bin/pulumi-tmpl.js"),
  "render",
  config,
  "-b",
  templates,
  "--fqdn",
  host,
  "-o",
  output,
];

try {
  writeRepository(root);
  const times = { python: [], first: [], again: [] };
  for (let sample = 0; sample < SAMPLES; sample++) {
    for (const host of HOSTS) {
      const [expected, actual] = ["python", "ours"].map((name) => join(root, `${name}-${sample}-${host}`));
      times.python.push(time(python(host, expected)));
      times.first.push(time(ours(host, actual)));
      times.again.push(time(ours(host, actual)));
      assert.equal(readTree(expected).size, FILES);
      assert.deepEqual(readTree(actual), readTree(expected));
    }
  }

  const reference = median(times.python);
  const row = (name, ms) => console.log(`| ${name} | ${ms.toFixed(0)} ms | ${(reference / ms).toFixed(2)} |`);
  console.log(`One host of ${FILES} files and ${INCLUDES} included YAML files, with the same bytes from both:\n`);
  console.log(`| Median of ${times.python.length} runs | Time | Times Python's speed |\n|---|--:|--:|`);
  row("Python: PyYAML and Jinja2, with plain writes", reference);
  row("`render` into an empty folder", median(times.first));
  row("`render` with nothing to change", median(times.again));
  row("`render`, the very first run, with nothing cached", times.first[0]);
} finally {
  rmSync(root, { recursive: true, force: true });
}

function time([file, ...args]) {
  const start = performance.now();
  execFileSync(file, args, { env, stdio: "pipe" });
  return performance.now() - start;
}

function readTree(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((item) => item.isFile());
  const paths = files.map((item) => join(item.parentPath, item.name));
  return new Map(paths.map((path) => [relative(folder, path), readFileSync(path)]));
}
