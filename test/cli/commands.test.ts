import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { execa } from "execa";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { version } from "../../package.json";

const BIN = join(__dirname, "..", "..", "dist", "cli", "bin", "pulumi-tmpl.js");

function folderWith(files: Record<string, string> = {}) {
  const cwd = mkdtempSync(join(tmpdir(), "tmpl-cli-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  const env = {
    PATH: `${dirname(process.execPath)}:/usr/bin:/bin`,
    HOME: cwd,
    PULUMI_HOME: join(cwd, ".pulumi"),
    PULUMI_TMPL_JOURNAL: join(cwd, "journal"),
  };
  const options = { cwd, env, extendEnv: false, reject: false, all: true };
  return {
    cwd,
    options,
    run: (...args) => execa("node", [BIN, ...args], options),
    read: (name) => readFileSync(join(cwd, name), "utf8"),
  };
}

test("--version prints the package's", async () => {
  expect((await folderWith().run("--version")).stdout).toBe(version);
});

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

test("init adds three files to a repository, and overwrites none", async () => {
  const { cwd, run, read } = folderWith({
    "conf/laptop.yaml": "templates: [{ file: rc }]",
    "templates/rc": "",
    "package.json": '{ "name": "mine" }',
  });
  expect((await run("init")).stdout).toMatch(/kept +package.json.*npm install \S+ @pulumi/s);
  expect(readdirSync(cwd).sort()).toEqual(["Pulumi.yaml", "conf", "package.json", "pulumi.cjs", "templates"]);
  expect(read("package.json")).toBe('{ "name": "mine" }');
  expect(parse(read("Pulumi.yaml")).config).toEqual({ config: { value: "conf" }, baseDir: { value: "templates" } });
});

test("completion offers commands, flags and choices in bash and fish, and loads in zsh", async () => {
  const { options } = folderWith();
  const script = (shell) => `node ${BIN} completion ${shell}`;
  const inBash = async (...words) => {
    const complete =
      'COMP_WORDS=(pulumi-tmpl "$@"); COMP_CWORD=$#; _pulumi_tmpl; declare -p COMPREPLY | grep -o "\\"[^ ]*\\"" | xargs';
    return (await execa("bash", ["-c", `eval "$(${script("bash")})"; ${complete}`, "bash", ...words], options)).all;
  };
  expect([await inBash("ro"), await inBash("up", "--roll"), await inBash("up", "--resource-per", "")]).toEqual([
    "rollback",
    "--rollback-on-failure",
    "file host",
  ]);
  const fish = await execa(
    "fish",
    ["-c", `${script("fish")} | source; complete -C 'pulumi-tmpl rollback --t'`],
    options,
  );
  expect(fish.stdout).toMatch(/^--to\t/);
  const zsh = `autoload -U compinit; compinit -u -D; eval "$(${script("zsh")})"; echo $_comps[pulumi-tmpl]`;
  expect((await execa("zsh", ["-fc", zsh], options)).all).toContain("_pulumi_tmpl");
});
