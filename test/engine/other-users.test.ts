// Nothing that another user has left, or can replace, is run. Only root can make such files for a test.
import { chmodSync, chownSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { BIN, folderWith } from "../cli/support.js";

const STRANGER = 54321;
const asRoot = test.runIf(process.geteuid() === 0);
const giveAway = (path) => chownSync(path, STRANGER, STRANGER);

function render({ options }, input, env = {}) {
  return execa("node", [BIN, "render", ".", "--stdin"], { ...options, input, env: { ...options.env, ...env } });
}

asRoot.each([
  ["all may rename in", (folder) => chmodSync(folder, 0o777)],
  ["another user owns", giveAway],
  ["lies in another user's folder", (folder) => giveAway(dirname(folder))],
])("no code is kept in a TMPDIR that %s", async (_name, expose) => {
  const desk = folderWith({ "tmpl.yaml": "a: 1" });
  const TMPDIR = join(desk.cwd, "above", "temporary");
  mkdirSync(TMPDIR, { recursive: true });
  expose(TMPDIR);
  expect((await render(desk, "{{ a }}", { TMPDIR })).stdout).toBe("1");
  expect(readdirSync(TMPDIR)).toEqual([]);
});

asRoot("Python runs neither another user's bytecode nor the packages in their home", async () => {
  const desk = folderWith({ "tmpl.yaml": "lib: [lib.py]", "lib.py": "def who(): return 'theirs'" });
  const python = (...args) => execa("python3", args, desk.options);
  await python("-m", "compileall", "--invalidation-mode", "unchecked-hash", "lib.py");
  giveAway(join(desk.cwd, "__pycache__"));
  writeFileSync(join(desk.cwd, "lib.py"), "def who(): return 'ours'");
  const { stdout: packages } = await python("-m", "site", "--user-site");
  mkdirSync(packages, { recursive: true });
  writeFileSync(join(packages, "usercustomize.py"), "print('theirs')");
  giveAway(desk.cwd);
  expect((await render(desk, "{{ who() }}")).all).toMatch(/^Using .*\nours$/);
});

asRoot.each([
  ["node_modules", "node_modules/pulumi-tmpl/provider.js", []],
  ["package.json", "package.json", []],
  ["state", "state/home/plugins/any", ["--state", "state"]],
])("%s that another user left in a folder open to all is refused", async (planted, file, flags) => {
  const { cwd, options } = folderWith({
    "site/tmpl.yaml": "files: [{dst: ~/a, src: a}]",
    "site/a": "a",
    [file]: '{"name": "pulumi-tmpl", "exports": {}}',
  });
  chmodSync(cwd, 0o1777);
  giveAway(join(cwd, planted));
  const env = { ...options.env, PATH: process.env.PATH };
  const { exitCode, all } = await execa("node", [BIN, "up", "site", "-y", ...flags], { ...options, env });
  expect([exitCode, all]).toEqual([5, expect.stringContaining(`${planted} belongs to another user`)]);
});
