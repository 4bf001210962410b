import { homedir } from "node:os";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { isFleetDefault } from "../../provider/inventory/variables.js";
import { Environment } from "../../provider/jinja/public.js";
import { folderOf, inventoryOf, select } from "./support.js";

describe("a list of hosts", () => {
  it("is this machine when absent, and nothing when empty", async () => {
    expect((await select({})).names).toEqual(["localhost"]);
    expect((await select({ hosts: [] })).names).toEqual([]);
  });

  it("takes users, ports, ranges and addresses, and names each host once", async () => {
    const { all } = await select({ hosts: ["ops@w[09:10]:2222", "[::1]:22", "db", "db"], sshConfig: "f", sudo: true });
    const shared = { sshConfig: "f", sudo: true };
    expect(all.map(({ name, connection }) => [name, connection])).toEqual([
      ["w09", { host: "w09", user: "ops", port: 2222, ...shared }],
      ["w10", { host: "w10", user: "ops", port: 2222, ...shared }],
      ["::1", { host: "::1", port: 22, ...shared }],
      ["db", { host: "db", ...shared }],
    ]);
  });

  it("gives every host the same groups and hostvars", async () => {
    const { all } = await select({ hosts: { "a.example.com": { vars: { ip: 1 } }, b: { connection: "local" } } });
    const [a, b] = all.map(({ vars }) => vars);
    expect(a).toMatchObject({ inventory_hostname: "a.example.com", inventory_hostname_short: "a", ip: 1 });
    expect(b.group_names).toEqual(["ungrouped"]);
    expect(b.groups).toMatchObject({ all: ["a.example.com", "b"] });
    expect(b.hostvars).toMatchObject({ "a.example.com": { ip: 1 } });
    expect(a.hostvars).toBe(b.hostvars);
    expect(a.groups).toBe(b.groups);
    expect(all[1].connection).toEqual({ host: "local" });
  });

  it("lets a template list its peers' addresses, with Python's types", async () => {
    const { first } = await select({ inventory: inventoryOf("[web]\nb ip=192.0.2.2 w=1.0\na ip=192.0.2.1 w=2") });
    const template = "{% for h in groups.web %}{{ hostvars[h].ip }}*{{ hostvars[h].w }} {% endfor %}{{ group_names }}";
    expect(new Environment().fromString(template).render(first.vars)).toBe("192.0.2.2*1.0 192.0.2.1*2 ['web']");
  });

  it("tells its own groups from a variable of that name in code", async () => {
    const { all } = await select({ hosts: { a: {}, b: { vars: { groups: ["wheel"] } } } });
    expect(all.map(({ vars }) => isFleetDefault(vars.groups))).toEqual([true, false]);
  });

  it("picks from an inventory and overlays it, while templates still see all of it", async () => {
    const inventory = inventoryOf("[web]\na ansible_host=192.0.2.1 ansible_user=old x=1 y=1\nb");
    const { all, first } = await select({
      inventory,
      hosts: { "new@a": { connection: { port: 23 }, vars: { y: 2 } } },
    });
    expect(all).toMatchObject([{ connection: { host: "192.0.2.1", user: "new", port: 23 }, vars: { x: 1, y: 2 } }]);
    expect(first.vars.groups).toMatchObject({ web: ["a", "b"] });
    await expect(select({ inventory, hosts: ["web"] })).rejects.toThrow('no host "web". To pick a group, use --limit');
  });

  it.each([
    [["a:1", "a:2"], "listed twice"],
    [["a", ""], "entry 2: expected a name"],
    [["web[1-3]"], "written with a colon"],
    [["w[1:999][1:999]"], "more than 100000 hosts"],
    [["ops:hunter2@a"], /^hosts: a: connection cannot hold a password/],
    [JSON.parse('{"a": {"var": {}}}'), 'Did you mean "vars"?'],
  ])("refuses %j", async (hosts, message) => {
    await expect(select({ hosts })).rejects.toThrow(message);
  });
});

describe("connection variables", () => {
  it.each([
    ["a:2200", undefined, { host: "a", port: 2200 }],
    ["a ansible_host=b ansible_port=\"'23'\" ansible_user=c", undefined, { host: "b", port: 23, user: "c" }],
    ["a ansible_ssh_private_key_file=~/k", undefined, { host: "a", identityFile: join(homedir(), "k") }],
    ["a ansible_connection=local ansible_port=1 ansible_become=yes", undefined, { host: "local", sudo: true }],
    ["a ansible_become=True ansible_become_user=app", undefined, { host: "a", sudo: "app" }],
    ["a ansible_become_user=app", undefined, { host: "a" }],
    ["a ansible_become_user=app", true, { host: "a", sudo: "app" }],
    ["a ansible_become_method=doas", true, { host: "a", sudo: true, sudoMethod: "doas" }],
    ["a ansible_become_method=community.general.doas", "app", { host: "a", sudo: "app", sudoMethod: "doas" }],
    ["a ansible_become=false", true, { host: "a" }],
    ["a ansible_ssh_common_args='-J u@j:2'", undefined, { host: "a", proxy: { host: "j", user: "u", port: 2 } }],
  ])("%s, with sudo %s", async (line, sudo, connection) => {
    const { first, warnings } = await select({ inventory: inventoryOf(line), sudo });
    expect([first.connection, warnings]).toEqual([connection, []]);
  });

  it("gives passwords to the connection and never to a template", async () => {
    const inventory = inventoryOf("a ansible_password=12345 ansible_become=1 ansible_winrm_password=x", {
      "group_vars/all.yml": "ansible_become_pass: hunter2",
    });
    const { first } = await select({ inventory });
    expect(first.connection).toMatchObject({ password: "12345", sudoPassword: "hunter2" });
    for (const vars of [first.vars, (first.vars.hostvars as Record<string, object>).a]) {
      expect(Object.keys(vars).filter((name) => name.startsWith("ansible_"))).toEqual(["ansible_become"]);
    }
  });

  it.each([
    ["ansible_connection=winrm", "only ssh and local work"],
    ["ansible_host='{{ ip }}'", "ansible_host must be a plain value"],
    ["ansible_port=ssh", "port must be a whole number"],
    ["ansible_become=maybe", "true or false"],
    ["ansible_become=yes ansible_become_method=su", "only sudo and doas work"],
  ])("%s is an error, but only for a host that is selected", async (setting, message) => {
    const inventory = inventoryOf(`good\nbad ${setting}`);
    await expect(select({ inventory })).rejects.toThrow(new RegExp(`^bad: .*${message}`));
    expect((await select({ inventory, limit: "good" })).names).toEqual(["good"]);
  });
});

describe("a limit", () => {
  const hosts = ["web[1:3]"];

  it("keeps the hosts' order, and the others in all", async () => {
    const { names, all } = await select({ hosts, limit: "web3,web1" });
    expect([names, all.length]).toEqual([["web1", "web3"], 3]);
  });

  it("reads patterns from @FILE", async () => {
    const limit = `@${folderOf({ retry: "web2\r\n\r\nweb3\r\n" })}/retry`;
    expect((await select({ hosts, limit })).names).toEqual(["web2", "web3"]);
  });

  it("warns of a term that matches nothing", async () => {
    const { warnings } = await select({ hosts, limit: "!wbe1" });
    expect(warnings).toEqual(['--limit: Nothing matches "wbe1". Did you mean "web1"?']);
  });

  it.each(["", " , ", "~("])("refuses %j", async (limit) => {
    await expect(select({ hosts, limit })).rejects.toMatchObject({ exitCode: 2 });
  });
});
