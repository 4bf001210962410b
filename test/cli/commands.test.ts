import { readdirSync } from "node:fs";
import { execa } from "execa";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { version } from "../../package.json";
import { BIN, folderWith } from "./support.js";

test("--version prints the package's", async () => {
  expect((await folderWith().run("--version")).stdout).toBe(version);
});

test.each(["render --help", "completion bash", "--version"])(
  "%s ends cleanly when its output is lost",
  async (words) => {
    const { options } = folderWith();
    const script = `{ node ${BIN} ${words}; echo "pipe $?" >&2; } | true; node ${BIN} ${words} >/dev/full; echo "full $?" >&2`;
    expect((await execa("sh", ["-c", script], options)).all).toMatch(/^pipe 0\nerror: Cannot write .*\nfull 1$/);
  },
);

test.each([
  [["upp"], "Did you mean up?"],
  [["up", ".", "--limt", "a"], "Did you mean --limit?"],
  [["up", ".", "-H", ""], "It names no host."],
  [["up", ".", "--parallel", "0"], "whole number"],
  [["up", ".", "--stack", "../x"], "only letters"],
  [["up", "nowhere"], "nowhere: there is no such file or folder."],
  [["up"], "Name the configuration"],
])("%j is a usage error that writes nothing", async (args, message) => {
  const { cwd, run } = folderWith();
  expect(await run(...args)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(message) });
  expect(readdirSync(cwd)).toEqual([]);
});

test("diff and history need no engine, load no Pulumi and write nothing", async () => {
  const { cwd, options } = folderWith({
    "tmpl.yaml": "files: [{ dst: a, src: a.j2 }]",
    "a.j2": "text",
    "spy.cjs":
      'process.on("exit", () => console.error(Object.keys(require.cache).filter((id) => id.includes("@pulumi")).length));',
  });
  for (const [command, part] of [
    ["diff", "+text"],
    ["history", "no runs yet"],
  ]) {
    const { stdout, stderr } = await execa("node", ["-r", "./spy.cjs", BIN, command, "."], options);
    expect([stdout, stderr.split("\n").at(-1)]).toEqual([expect.stringContaining(part), "0"]);
  }
  expect(readdirSync(cwd).sort()).toEqual(["a.j2", "spy.cjs", "tmpl.yaml"]);
});

test("every host's mistakes are reported together, before any is reached", async () => {
  const { run } = folderWith({
    "one.yaml": "files: [{ dst: a, src: a.j2 }]",
    "two.yaml": "files: [{ dst: b, src: b.j2 }]",
    "a.j2": "{{ 1 + }}",
    "b.j2": "{{ raise('stop here') }}",
    "hosts.ini": "one ansible_connection=local\ntwo ansible_connection=local\n",
  });
  const { exitCode, stderr } = await run("up", ".", "-i", "hosts.ini", "-y");
  expect([exitCode, stderr]).toEqual([8, expect.stringMatching(/a\.j2:1.*for one\n.*b\.j2:1: .*stop here.*for two/s)]);
});

test("a YAML key named like one of an inventory's variables keeps its meaning", async () => {
  const { run } = folderWith({
    "tmpl.yaml": "groups: [wheel]\nfiles: [{ dst: a, src: a.j2 }]",
    "a.j2": "{{ groups }}",
  });
  expect((await run("diff", ".")).stdout).toContain("+['wheel']");
});

test("init says that up works at once, in steps that can be pasted", async () => {
  const { stdout } = await folderWith().run("init", "my site");
  expect(stdout).toMatch(/Next:\n {2}cd 'my site'\n {2}pulumi-tmpl up +# works at once.*plain Pulumi:.*pulumi up$/s);
});

test("init adds its files to a repository, and overwrites none", async () => {
  const { cwd, run, read } = folderWith({
    "conf/laptop.yaml": "templates: [{ file: rc }]",
    "templates/rc": "",
    "package.json": '{ "name": "mine" }',
  });
  expect((await run("init")).stdout).toMatch(/kept +package.json.*npm install \S+ @pulumi/s);
  const tarball = `pulumi-tmpl-${version}.tar.gz`;
  expect(readdirSync(cwd).sort()).toEqual(["Pulumi.yaml", "conf", "package.json", tarball, "pulumi.cjs", "templates"]);
  expect(read("package.json")).toBe('{ "name": "mine" }');
  expect(parse(read("Pulumi.yaml")).config).toEqual({ config: { value: "conf" }, baseDir: { value: "templates" } });
});
