import { existsSync, readdirSync, readFileSync } from "node:fs";
import { execaSync } from "execa";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { type RenderName, renderCommand } from "../../../provider/cli/render.js";
import { BIN, folderWith } from "../support.js";
import { Desk } from "./support.js";

describe("the environment", () => {
  const variables = {
    OUTPUT: "output",
    BASE_DIR: "baseDir",
    FQDN: "fqdn",
    RUN: "run",
    BLOCK_START_STR: "blockStartString",
    BLOCK_END_STR: "blockEndString",
    VAR_START_STR: "variableStartString",
    VAR_END_STR: "variableEndString",
    COMMENT_START_STR: "commentStartString",
    COMMENT_END_STR: "commentEndString",
    LOG_FILE: "logFile",
    WORKING_DIR: "workingDirectory",
    RSYNC_PATH: "rsyncExecutable",
  };
  const parse = (name: RenderName, env: Record<string, string>, ...args: string[]): Record<string, unknown> => {
    for (const [key, value] of Object.entries(env)) vi.stubEnv(key, value);
    onTestFinished(() => void vi.unstubAllEnvs());
    return renderCommand(name)
      .action(() => {})
      .parse(["conf", ...args], { from: "user" })
      .opts();
  };

  test.each<[RenderName, string, string]>([
    ["tmpl", "TMPL_", "LOG_LEVEL"],
    ["mkdot", "MKDOT_", "LOG_LVL"],
    ["render", "TMPL_", "LOG_LEVEL"],
    ["render", "MKDOT_", "LOG_LVL"],
  ])("%s reads every variable that starts with %s", (name, prefix, level) => {
    const env = Object.fromEntries(Object.keys(variables).map((key) => [prefix + key, key]));
    expect(parse(name, { ...env, [prefix + level]: "debug", [`${prefix}LOG_MODE`]: "overwrite" })).toMatchObject({
      ...Object.fromEntries(Object.entries(variables).map(([key, flag]) => [flag, key])),
      logLevel: "debug",
      logMode: "overwrite",
    });
  });

  test("a flag beats a variable, and an empty variable or the other tool's counts for nothing", () => {
    const flags = parse("tmpl", { TMPL_OUTPUT: "a", TMPL_LOG_MODE: "", MKDOT_BASE_DIR: "b" }, "-o", "flag");
    expect([flags.output, flags.logMode, flags.baseDir]).toEqual(["flag", "append", undefined]);
  });

  test("TMPL_EXCLUDE lists paths with spaces between", () => {
    const desk = new Desk({ "tmpl.yaml": "files: []", "out/a": "", "out/b": "", "out/c": "" });
    desk.env = { TMPL_EXCLUDE: "a  b", TMPL_OUTPUT: "out" };
    expect(desk.run("tmpl . --delete").status).toBe(0);
    expect(desk.tree()).toEqual({ a: "", b: "" });
  });
});

test("--stdin renders to standard output with a newline, ignores files, and obeys the delimiters", () => {
  const desk = new Desk({ "tmpl.yaml": "a: é\nfiles: [{dst: gone}]", part: "<< a >>" });
  const delimiters = [
    "--block-start-string <% --block-end-string %>",
    "--variable-start-string << --variable-end-string >>",
    "--comment-start-string <# --comment-end-string #>",
  ];
  const template = "<# x #><% include 'part' %>\n{{ a }}\x1b<% do print('note') %>\n";
  expect(desk.run(`tmpl . --stdin --dont-trim-blocks ${delimiters.join(" ")}`, template)).toEqual({
    status: 0,
    stdout: "é\n{{ a }}\x1b\n",
    stderr: "Using tmpl.yaml\nnote\n",
  });
});

test("tmpl writes to the current folder, and logs to a file at the level and in the mode asked for", () => {
  const desk = new Desk({ "conf/tmpl.yaml": "files: [{dst: a}]", "conf/a": "{{ gone }}", log: "earlier\n" });
  const log = (): string =>
    readFileSync(desk.path("log"), "utf8")
      .replaceAll(`${desk.folder}/`, "")
      .replace(/^\d\S+ /gm, "");
  desk.env = { FORCE_COLOR: "1" };
  expect(desk.run("tmpl conf -f log").stdout).toContain("\x1b[");
  expect(log()).toMatch(/^earlier\nINFO Using conf\/tmpl.yaml\nWARNING conf\/a:1: .*\nINFO created a\n$/);
  expect(JSON.stringify(desk.run("tmpl conf -f log -l debug -m overwrite --no-color"))).not.toContain("u001b");
  expect(log()).toMatch(/^INFO Using .*\nDEBUG conf\/a -> a\nDEBUG unchanged a\n$/s);
});

const good = "{dst: good}";
test.each([
  [1, "-f no/such/log", `files: [${good}]`],
  [2, "--bogus", `files: [${good}]`],
  [2, "-b missing", `files: [${good}]`],
  [3, "", "files: ["],
  [4, "", "files: 5"],
  [5, "--block-start-string {{", `files: [${good}]`],
  [6, "", `lib: [gone.py]\nfiles: [${good}]`],
  [7, "", `files: [${good}, {dst: gone}]`],
  [8, "", `files: [${good}, {dst: bad}]`],
  [9, "", `files: [${good}, {dst: ../conf/good/x, src: good}]`],
  [10, "", `files: [${good}, {dst: x, src: good, chown: no-such-user}]`],
  [11, "--stdin", "a: 1"],
  [13, "", `files: [${good}, {dst: x, src: good, validate: false %s}]`],
])("exit code %i comes with one message, and nothing is written (%s)", (status, flags, yaml) => {
  const desk = new Desk({ "conf/tmpl.yaml": yaml, "conf/good": "", "conf/bad": "{{ a.b }}" });
  const result = desk.run(`pulumi-tmpl render conf -o out ${flags}`.trim(), "{{ 1 / 0 }}");
  expect(result).toMatchObject({ status, stdout: "" });
  expect(result.stderr.match(/^error: |^\s+at /gm)).toEqual(["error: "]);
  expect(existsSync(desk.path("out"))).toBe(false);
});

test.each([[["-o", "", "--delete"]], [["-o", "out", "--revert", ""]]])(
  "an empty folder's name in %j is not taken for the current folder",
  (flags) => {
    const desk = new Desk({ "conf/tmpl.yaml": "files: []", precious: "kept" });
    const before = desk.tree(".");
    const { status, stderr } = desk.run(["tmpl", "conf", ...flags]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/--output is empty|names no folder/)]);
    expect(desk.tree(".")).toEqual(before);
  },
);

test("a configuration that comes through a pipe can include a file", () => {
  const { cwd, options, read } = folderWith({ "more.yaml": "files: [{file: made, content: text}]" });
  const script = 'echo "include: [$1/more.yaml]" | node "$2" render /dev/stdin -o out';
  execaSync("sh", ["-c", script, "sh", cwd, BIN], options);
  expect(read("out/made")).toBe("text");
});

test("in variables that are JSON, 1e3 is a number as for Ansible, but in an include it is text as for PyYAML", () => {
  const json = (name: string): string => `{"${name}": [1e3, -1e-07, "1e3"]}`;
  const desk = new Desk({
    "tmpl.yaml": "include: [{role: r}, {vars: b.json}, merged.json]",
    "r/defaults/main.json": json("a"),
    "b.json": json("b"),
    "c.json": json("c"),
    "merged.json": json("e"),
  });
  const template = "{{ a }}\n{{ b }}\n{{ c }}\n{{ d }}\n{{ e }}";
  const { stdout } = desk.run(["tmpl", ".", "--stdin", "-e", "@c.json", "-e", json("d")], template);
  expect(stdout).toBe(`${"[1000.0, -1e-07, '1e3']\n".repeat(4)}['1e3', '-1e-07', '1e3']\n`);
});

test("no wildcard matches the state's folder", () => {
  const desk = new Desk({ "tmpl.yaml": 'files: [{dst: ".*/*"}]', ".pulumi-tmpl/passphrase": "", ".config/rc": "" });
  desk.run("tmpl . -o out");
  expect(readdirSync(desk.path("out"))).toEqual([".config"]);
});
