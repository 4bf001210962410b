// Sources that cannot be read are an error, and never pass for missing ones.
import { chmodSync, existsSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, onTestFinished, test } from "vitest";
import { BIN, folderWith } from "./support.js";

// Without these two capabilities root obeys modes as any owner does, and can still enter the checkout.
const POWERS = "-dac_override,-dac_read_search";
const AS_OWNER = process.getuid() === 0 ? ["setpriv", `--bounding-set=${POWERS}`, `--inh-caps=${POWERS}`] : [];

/** A folder, and the command as run by someone to whom its modes matter. */
function guarded(files: Record<string, string>) {
  const { cwd, options } = folderWith(files);
  const [program, ...start] = [...AS_OWNER, "node", BIN];
  return {
    cwd,
    chmod(name: string, mode: number) {
      chmodSync(join(cwd, name), mode);
      onTestFinished(() => chmodSync(join(cwd, name), 0o755));
    },
    async run(line: string) {
      const { exitCode, all } = await execa(program, [...start, ...line.split(" ")], options);
      return { exitCode, all: all.replaceAll(`${cwd}/`, "") };
    },
  };
}

const TREE = { "c/tree/a.yaml": "", "c/tree/sub/deep/b.yaml": "", "c/t": "{% include 'tree/sub/x' ignore missing %}" };

test("a folder that cannot be read stops a render, and --delete removes nothing", async () => {
  const site = guarded({ ...TREE, "c/tmpl.yaml": "files: [{src: tree/**, dst: ./}]" });
  expect((await site.run("render c -o out")).exitCode).toBe(0);
  site.chmod("c/tree/sub", 0);
  expect(await site.run("render c -o out --delete")).toEqual({
    exitCode: 7,
    all: expect.stringMatching(/c\/tmpl.yaml:1:\d+: c\/tree\/sub: cannot be listed: permission denied/),
  });
  expect(existsSync(join(site.cwd, "out/sub/deep/b.yaml"))).toBe(true);
});

test.each([
  ["files: [{dst: 'tree/**/*.yaml'}]", 0o644, 7],
  ["templates: [{file: 'tree/sub/deep/*'}]", 0, 7],
  ["files: []\ninclude: ['tree/*/deep/b.yaml']", 0, 3],
  ["files: []\nlib: ['tree/sub/*.js']", 0o311, 6],
  ["files: [{dst: t}]", 0, 8],
])("%j fails on a folder of mode %d, and names it", async (yaml, mode, exitCode) => {
  const site = guarded({ ...TREE, "c/tmpl.yaml": yaml });
  site.chmod("c/tree/sub", mode);
  expect(await site.run("diff c")).toEqual({
    exitCode,
    all: expect.stringMatching(/c\/tree\/sub: cannot be (listed|entered): permission denied/),
  });
});

test("all that cannot be read in a folder's tree or a role is named, with the entry's line", async () => {
  const site = guarded({
    ...TREE,
    "c/tmpl.yaml": "files: [{folder: out, src: tree}]\ninclude: [{role: r}]",
    "c/r/defaults/main/a.yml": "",
  });
  for (const name of ["c/tree/a.yaml", "c/tree/sub", "c/r/defaults/main"]) site.chmod(name, 0);
  const { exitCode, all } = await site.run("show c");
  expect(exitCode).toBe(3);
  expect(all).toContain("c/tmpl.yaml:2:18: c/r/defaults/main: cannot be listed: permission denied");
  expect(all).toMatch(/c\/tmpl.yaml:1:28: c\/tree\/a.yaml: cannot be read: .*\n {2}c\/tree\/sub: cannot be read: perm/);
});

test("a folder that no pattern has to list may be closed", async () => {
  const site = guarded({
    ...TREE,
    "c/all/a": "",
    "c/all/.hidden/b": "",
    "c/tree/other/c": "",
    "c/tmpl.yaml": "files: [{dst: 'all/**'}, {dst: 'tree/*'}, {dst: 'tree/s*/deep/*'}]",
  });
  site.chmod("c/all/.hidden", 0);
  site.chmod("c/tree/other", 0);
  site.chmod("c/tree/sub", 0o111);
  const { exitCode, all } = await site.run("diff c");
  expect([exitCode, all]).toEqual([0, expect.stringContaining("3 to create")]);
});

test("a host whose own YAML file is out of reach does not get the next best", async () => {
  const site = guarded({ "c/web.yaml": "files: []", "private/web1.yaml": "files: []" });
  symlinkSync("../private/web1.yaml", join(site.cwd, "c/web1.yaml"));
  site.chmod("private", 0);
  expect(await site.run("render c -o out --fqdn web1")).toEqual({
    exitCode: 3,
    all: expect.stringContaining(
      "c/web1.yaml: cannot be read: it is a link to ../private/web1.yaml: permission denied",
    ),
  });
  expect((await site.run("render c -o out --fqdn web2")).exitCode).toBe(0);
});

test("group_vars that lead nowhere are not taken for none", async () => {
  const site = guarded({ "c/tmpl.yaml": "files: []", hosts: "one ansible_connection=local" });
  symlinkSync("unmounted", join(site.cwd, "group_vars"));
  expect(await site.run("diff c -i hosts")).toEqual({
    exitCode: 4,
    all: expect.stringContaining("group_vars: cannot be read: it is a link to unmounted, which does not exist."),
  });
  rmSync(join(site.cwd, "group_vars"));
  expect((await site.run("diff c -i hosts")).exitCode).toBe(0);
});

test("a wildcard of include or lib that matches nothing is warned of", async () => {
  const yaml = "files: []\ninclude: ['[roles,rols]/*.yaml']\nlib: ['roles/*.js']";
  const { exitCode, all } = await guarded({ "c/tmpl.yaml": yaml, "c/roles/a.yaml": "" }).run("diff c");
  expect([exitCode, all.match(/^warning.*/gm)]).toEqual([
    0,
    [
      'warning: c/tmpl.yaml:2:11: include: "rols/*.yaml" matches no file in c. There is no folder c/rols. Did you mean "roles"?',
      'warning: c/tmpl.yaml:3:7: lib: "roles/*.js" matches no file in c.',
    ],
  ]);
});
