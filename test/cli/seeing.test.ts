// `vars` and `show`, which tell what a host would get.

import { linkSync, mkdirSync, readdirSync, readlinkSync, statSync, symlinkSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { execa } from "execa";
import { expect, test } from "vitest";
import { printContents } from "../../provider/cli/output/entries.js";
import { Terminal } from "../../provider/cli/output/terminal.js";
import { writeInto } from "../../provider/fleet/write-into.js";
import { contentFromBytes } from "../../provider/plan/content.js";
import { Site } from "../render/support.js";
import { listen } from "../support/ports.js";
import { BIN, folderWith } from "./support.js";

const fleet = {
  "conf/tmpl.yaml": `port: 1
map: { a: 1 }
include:
  - more.yaml
  - { role: site, when: "'web' in group_names", vars: { port: "{{ port + 1 }}", key: "{{ secret('key') | upper }}" } }
files:
  - { folder: /etc/app, chmod: "0750", chown: "app:", purge: true }
  - { file: /etc/app/port, content: "{{ port }}\\e[0m", chmod: "4775" }
  - { link: /etc/now, to: /etc/app }
  - { absent: /etc/old, recursive: true }`,
  "conf/more.yaml": "map: { b: 2.0 }",
  "conf/site/tmpl.yaml": 'files: [{ file: key, content: "{{ key }}" }]',
  "conf/site/defaults/main.yml": "port: 0",
  "inventory/group_vars/web.yml": "port: 3",
  "inventory/host_vars/web1.yml": "\nport: 5",
};

/** The hosts' address is a server that counts its callers, and hangs up on them. */
async function fleetFolder(files = {}) {
  const callers = [];
  const port = await listen(createServer((socket) => callers.push(socket.destroy())));
  const connection = `ansible_host=127.0.0.1\nansible_port=${port}\nansible_password=hunter2`;
  const hosts = `[web]\nweb1 port=4\n[db]\ndb1\n[all:vars]\nport=2\n${connection}`;
  const folder = folderWith({ ...fleet, "inventory/hosts": hosts, ...files });
  Object.assign(folder.options.env, { TMPL_SECRET_KEY: "hunter2" });
  return { ...folder, callers };
}

test("vars gives each value, its place and what it beat, and hides secrets", async () => {
  const { run } = await fleetFolder({ "extra.yml": "port: 6" });
  const { stdout } = await run(
    "vars",
    "conf",
    "-i",
    "inventory",
    "-H",
    "web1",
    "-e",
    "@extra.yml",
    "port",
    "map",
    "key",
  );
  expect(stdout).toBe(`port = 6
  from extra.yml:1:1
  beats 5 from inventory/host_vars/web1.yml:2:1
  beats 4 from inventory/hosts:2
  beats 3 from inventory/group_vars/web.yml:1:1
  beats 2 from inventory/hosts:6
  beats 1 from conf/tmpl.yaml:1:1
  beats 0 from conf/site/defaults/main.yml:1:1
map = {'a': 1, 'b': 2.0}
  from conf/more.yaml:1:1
  merged with {'a': 1} from conf/tmpl.yaml:2:1
key = [secret] in the role site of conf/tmpl.yaml:5:13
  from conf/tmpl.yaml:5:81`);

  const all = await run("vars", "conf", "-i", "inventory", "--json");
  const ports = JSON.parse(all.stdout).hosts.map(({ variables }) => variables.filter(({ name }) => name === "port"));
  expect(ports).toMatchObject([[{ value: 5 }, { value: 6, role: { name: "site" } }], [{ value: 2 }]]);
  expect(all.all).not.toMatch(/hunter2/i);
  expect(await run("vars", "conf", "prot")).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('Did you mean "port"?'),
  });
});

test("no form of a secret is among the variables, and an argument that fails says why", async () => {
  const site = new Site({
    "tmpl.yaml": `ansible_password: hunter2
copy: [a swordfish]
files: [{ file: a, content: hunter2, secret: true }, { dst: missing }]
include: [{ role: r, vars: { a: "{{ pin + 1 }}", b: "{{ raise(pin) }}" } }]`,
    "r/tmpl.yaml": "",
  });
  const target = site.target({ codeVars: [{ pin: 4711 }], secretVars: new Set(["pin"]), secretValues: ["swordfish"] });
  const { variables } = await site.repository.explain(target, ["ansible_password", "copy", "files", "pin", "a", "b"]);
  expect(JSON.stringify(variables).replaceAll(site.folder, "")).not.toMatch(/hunter2|swordfish|471/);
  expect(variables.at(-1)?.setting).toMatchObject({
    value: "{{ raise(pin) }}",
    error: expect.stringContaining("hidden"),
  });
});

test("show lists entries and prints files, with no engine and no connection, and writes nothing", async () => {
  const { callers, cwd, options, run } = await fleetFolder({
    "spy.cjs":
      'process.on("exit", () => console.error(Object.keys(require.cache).some((id) => id.includes("@pulumi"))));',
  });
  const listed = await execa(
    "node",
    ["-r", "./spy.cjs", BIN, "show", "conf", "-i", "inventory", "-H", "web1"],
    options,
  );
  expect(listed.stderr).toMatch(/false$/);
  expect(listed.stdout).toBe(`folder  /etc/app       0750, app:, purge
file    /etc/app/port  5 bytes, 4775
link    /etc/now       to /etc/app
absent  /etc/old       recursive
file    ~/key          secret`);

  const show = (...args) => run("show", "conf", "-i", "inventory", ...args);
  expect((await show("-H", "db1", "/etc/app/port", "-e", "port=a=b c")).stdout).toBe("a=b c\x1b[0m");
  expect((await show("/etc/app/port", join(cwd, "key"))).stdout).toBe(
    "==> web1:/etc/app/port <==\n5\x1b[0m\n==> web1:~/key <==\n[secret]\n==> db1:/etc/app/port <==\n2\x1b[0m",
  );
  expect(JSON.parse((await show("key", "--json")).stdout).hosts[0].entries).toEqual([
    { kind: "file", path: "~/key", secret: true },
  ]);
  expect(await show("port")).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('Did you mean "/etc/app/port"?'),
  });
  expect(readdirSync(join(cwd, "conf")).sort()).toEqual(["more.yaml", "site", "tmpl.yaml"]);
  expect(callers).toEqual([]);
});

test("on a screen, a file cannot steer the terminal", async () => {
  const stdout = Object.assign(new PassThrough(), { isTTY: true });
  const entries = [{ path: "/a", content: contentFromBytes("a\x1b[2J\n") }];
  await printContents(new Terminal({ stdout, color: false }), [{ host: "web1", entries }]);
  expect(String(stdout.read())).toBe("a\\x1b[2J\n");
});

test("show --into writes each host's tree, and follows no link that is there", async () => {
  const { cwd, run, read } = await fleetFolder({ "outside/port": "untouched", "out/web1/stale": "" });
  mkdirSync(join(cwd, "out/web1/etc/app"), { recursive: true });
  linkSync(join(cwd, "outside/port"), join(cwd, "out/web1/etc/app/port"));
  symlinkSync("../../outside", join(cwd, "out/web1/~"));
  symlinkSync("../outside", join(cwd, "out/db1"));

  const { exitCode, stderr } = await run("show", "conf", "-i", "inventory", "--into", "out");
  expect([exitCode, stderr]).toEqual([0, expect.stringContaining("out/web1/stale was there before")]);
  expect(["web1/etc/app/port", "db1/etc/app/port", "web1/~/key"].map((path) => read(`out/${path}`))).toEqual([
    "5\x1b[0m",
    "2\x1b[0m",
    "[secret]\n",
  ]);
  expect(readlinkSync(join(cwd, "out/db1/etc/now"))).toBe("/etc/app");
  expect(statSync(join(cwd, "out/db1/etc/app/port")).mode & 0o7777).toBe(0o755);
  expect([readdirSync(join(cwd, "outside")), read("outside/port")]).toEqual([["port"], "untouched"]);
});

test.each([
  ["web1", "~/../../../a"],
  ["..", "/a"],
  ["a/../..", "/a"],
])("nothing is written for the host %s and the path %s", (host, path) => {
  const { cwd } = folderWith();
  const hosts = [{ host, entries: [{ path, content: contentFromBytes("") }] }];
  expect(() => writeInto(join(cwd, "a/b/out"), hosts, () => {})).toThrow(/above the home|cannot be a folder's name/);
  expect(readdirSync(cwd)).toEqual([]);
});

test("a mistake names its file, line and host, and a host that cannot tell its facts fails alone", async () => {
  const { run } = await fleetFolder({
    "wrong.yaml": "files:\n  - { absent: a, when: port }",
    "facts.yaml": "files: [{ absent: a, when: port > 2 or facts.cpus > 0 }]",
  });
  expect(await run("diff", "wrong.yaml", "-i", "inventory", "-H", "db1")).toMatchObject({
    exitCode: 4,
    stderr: expect.stringMatching(/wrong.yaml:2:24: "when" must give true or false.*\n {2}for db1$/),
  });
  expect(await run("show", "facts.yaml", "-i", "inventory")).toMatchObject({ exitCode: 12, stdout: "absent  ~/a" });
});
