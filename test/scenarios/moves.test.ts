// A path that is still declared on the same machine is never removed, however that machine is reached.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Folder, NO_CODE, servers, sharedProject, snapshot, withClosed } from "./support/project.js";

const FILES = {
  "config/tmpl.yaml":
    "files:\n  - { dst: /home/srv/old, src: t }\n  - { dst: /home/srv/made/new, src: t }\n  - { dst: own, src: t }\n",
  "config/t": "ours",
};
const tree = (sshd) =>
  sshd.run("cd /home; find srv deploy/own root/own -printf '%p %u %m %s\\n' 2>/dev/null | sort; cat srv/old");

/** One machine at two addresses, with a file of its own in a folder of deploy's. */
async function machine() {
  const sshd = await servers({ hosts: 2 });
  await sshd.run("install -d -o deploy /home/srv; echo original >/home/srv/old; chown deploy: /home/srv/old");
  return { sshd, original: await tree(sshd) };
}

test("another address and another user at once remove nothing that is declared, and the original still comes back", async () => {
  const { sshd, original } = await machine();
  const project = new Folder({ ...FILES, "hosts.ini": "web1" });
  const run = (command) => project.run(`pulumi-tmpl ${command} config -i hosts.ini -F ${sshd.sshConfig} -y`);
  await run("up");
  const deployed = await snapshot(sshd, "/home/srv");

  project.write({ "hosts.ini": "web1 ansible_host=web2 ansible_become=true" });
  const output = await run("up");
  expect(output).toMatch(/- remove ~\/own\n.*This is on web1 as the login user/s);
  expect(output).not.toMatch(/remove \/home\/srv|takeover/);
  expect(await snapshot(sshd, "/home/srv")).toBe(deployed);
  expect(await sshd.run("ls /home/*/own")).toBe("/home/root/own\n");

  await run("destroy");
  expect(await tree(sshd)).toBe(original);
});

test("plain pulumi may change the address, the user and the grouping in one update", async () => {
  const { sshd, original } = await machine();
  const project = await sharedProject(sshd, FILES);
  await project.up();
  const deployed = await snapshot(sshd, "/home/srv");

  project.write({ "hosts.ini": "renamed ansible_host=web2 ansible_user=root" });
  project.edit("Pulumi.yaml", /$/, "config: { resourcePer: host }\n");
  await project.up();
  expect(await snapshot(sshd, "/home/srv")).toBe(deployed);

  await project.run("pulumi destroy --yes --skip-preview --run-program");
  expect(await tree(sshd)).toBe(original);
});

test("a user who is changed in the SSH configuration takes the originals along, through a rollback too", async () => {
  const { sshd, original } = await machine();
  const project = new Folder({ ...FILES, ssh_config: readFileSync(sshd.sshConfig) });
  const run = (command) => project.run(`pulumi-tmpl ${command} config -H web1 -F ssh_config --resource-per host -y`);
  await run("up");
  project.edit("ssh_config", "User deploy", "User root");
  project.write({ "config/t": "changed" });
  await run("up");
  await run("rollback");
  expect(await sshd.run("cat /home/srv/old /home/srv/made/new")).toBe("oursours");
  await run("destroy");
  expect(await tree(sshd)).toBe(original);
});

test("an sshd that has moved to another port is not looked for on the old one, by either command", async () => {
  const { sshd, original } = await machine();
  const address = (number) => `web1 ansible_host=web${number}`;
  const close = async (host) => project.write({ ssh_config: await withClosed(sshd, host) });
  const project = await sharedProject(sshd, { ...FILES, "hosts.ini": address(1) });
  await project.run("pulumi-tmpl up --stack all -y");

  project.write({ "hosts.ini": address(2) });
  project.edit("config/tmpl.yaml", "  - { dst: own, src: t }\n", "");
  await close("web1");
  expect(await project.run("pulumi-tmpl up --stack all -y")).toContain("1 removed");

  project.write({ "hosts.ini": address(1), "config/tmpl.yaml": "files: [{ dst: /home/srv/old, src: t }]" });
  await close("web2");
  await project.up();
  expect(await sshd.run("ls /home/srv")).toBe("old\n");
  await project.run("pulumi-tmpl destroy --stack all -y");
  expect(await tree(sshd)).toBe(original);
});

test("a first run that was cut short does not tie the host to its old port", async () => {
  const sshd = await servers({ hosts: 2 });
  // The name of the lock begins with the process id of the host's script.
  const check = "test -e ~/spared || kill -9 $(ls ~/.local/state/pulumi-tmpl/lock | sed -n 's/-.*//p')";
  const project = new Folder({
    "tmpl.yaml": `files: [{ dst: a, src: a, service: app }]\ndeploy: { services: { app: { check: "${check}" } } }`,
    a: "text",
    "hosts.ini": "web1",
    ssh_config: readFileSync(sshd.sshConfig),
  });
  await project.run("pulumi-tmpl up . -i hosts.ini -F ssh_config -y", "fails");
  await sshd.run("touch ~deploy/spared");
  project.write({
    "hosts.ini": "web1 ansible_host=web2",
    ssh_config: await withClosed(sshd, "web1"),
  });
  expect(await project.run("pulumi-tmpl up . -i hosts.ini -F ssh_config -y")).toContain("1 created");
});

test("a host that is now another machine has its files given back on the old one, and says so first", async () => {
  const sshd = await servers({ hosts: 2, separate: true });
  const project = new Folder({ "tmpl.yaml": "files: [{ dst: a, src: a }]", a: "text", "hosts.ini": "web1" });
  const up = () => project.run(`pulumi-tmpl up . -i hosts.ini -F ${sshd.sshConfig} -y`);
  await up();
  project.write({ "hosts.ini": "web1 ansible_host=web2" });
  expect(await up()).toMatch(/\+ create ~\/a.*- remove ~\/a.*1 created, 1 removed/s);
  expect(await Promise.all(sshd.hosts.map((host) => sshd.run("ls ~deploy", host)))).toEqual(["", "a\n"]);
});

test("a home that is moved with its journal keeps its paths, its history and its originals", async () => {
  const sshd = await servers();
  const project = new Folder({
    "tmpl.yaml": "files: [{ dst: a, src: t, symlink: link }, { dst: made/b, src: t }]",
    t: "one",
  });
  const run = (command) => project.run(`pulumi-tmpl ${command} . -H web1 -F ${sshd.sshConfig} -y`);
  await sshd.run("echo original >~deploy/a; chown deploy: ~deploy/a");
  await run("up");
  project.write({ t: "two" });
  await run("up");
  await sshd.run("mv /home/deploy /home/moved; sed -i s,/home/deploy,/home/moved, /etc/passwd");

  await run("rollback");
  expect(await sshd.run("cat /home/moved/a")).toBe("one");
  expect(await run("up")).not.toMatch(/deleted on the host|takeover/);
  expect(await sshd.run("cat /home/moved/link")).toBe("two");
  await run("destroy");
  expect(await sshd.run("ls /home/moved; cat /home/moved/a; test ! -e /home/deploy")).toBe("a\noriginal\n");
});

test("a file that is renamed into a service whose check fails stays under its old name", async () => {
  const project = new Folder({ "tmpl.yaml": "files: [{ dst: old, src: t }]", t: "text" });
  await project.run("pulumi-tmpl up . --resource-per host -y");
  project.write({
    "tmpl.yaml": 'files: [{ dst: new, src: t, service: app }]\ndeploy: { services: { app: { check: "false" } } }',
  });
  await project.run("pulumi-tmpl up . --resource-per host -y", 13);
  expect(await project.run("ls .home")).toBe("journal\nold");
});

test("a renamed stack keeps its paths and its history, under either command", async () => {
  const sshd = await servers({ hosts: 2 });
  const project = new Folder({
    ...NO_CODE,
    "Pulumi.web1.yaml": JSON.stringify({ config: { config: "config", sshConfig: sshd.sshConfig } }),
    "config/tmpl.yaml": "files: [{ dst: a, src: t }]",
    "config/t": "one",
  });
  const runs = async (stack) =>
    (await project.json(`pulumi-tmpl history --stack ${stack} --json`)).hosts[0].runs.length;
  await project.run("pulumi stack init web1");
  await project.run("pulumi-tmpl up -H web1 -y");

  await project.run("pulumi stack rename web2");
  expect(await runs("web2")).toBe(1);
  project.write({ "config/t": "two" });
  await project.run("pulumi-tmpl up -H web2 -y");
  expect([Object.keys(project.resources()), await runs("web2")]).toEqual([["web2:~/a"], 2]);

  await project.run("pulumi stack rename web1");
  await project.up();
  await project.run("pulumi-tmpl rollback --stack web1 -y");
  expect(await sshd.run("cat ~deploy/a")).toBe("one");
});

test("two names for one home share a file with equal content, and are always refused with different content", async () => {
  const sshd = await servers({ hosts: 2 });
  const project = await sharedProject(sshd, {
    "hosts.ini": "web[1:2]",
    "config/tmpl.yaml":
      "files: [{ dst: a, src: a.j2, service: app }]\ndeploy: { services: { app: { reload: echo >>/run/reloads/log } } }",
    "config/a.j2": "one",
  });
  const run = (command, exitCode = 0) => project.run(`pulumi-tmpl ${command} --stack all -y`, exitCode);
  await sshd.run("install -d -o deploy /run/reloads");
  await run("up");
  project.write({ "config/a.j2": "two" });
  await project.up();
  // They may be two machines, so each has reloaded each time.
  expect(await sshd.run("wc -l </run/reloads/log")).toBe("4\n");
  expect(await project.json("pulumi-tmpl up --stack all --json")).not.toHaveProperty("run");

  project.write({ "config/a.j2": "{{ 'two' if hostname == 'web1' else 'other' }}" });
  expect(await run("up", 9)).toContain("the host web2 is the same machine");
  expect(await project.up("", "fails")).toContain("the host web1 is the same machine");
  await run("up", 9);
  await run("destroy --limit web1");
  expect(await sshd.run("cat ~deploy/a")).toBe("two");
  await run("destroy");
  expect(await sshd.run("ls ~deploy")).toBe("");
});

test("two hosts may swap their machines, under either command", async () => {
  const sshd = await servers({ hosts: 2, separate: true });
  const inventory = (blue, green) => ({ "hosts.ini": `blue ansible_host=${blue}\ngreen ansible_host=${green}` });
  const project = await sharedProject(sshd, {
    ...inventory("web1", "web2"),
    "config/tmpl.yaml": "files: [{ dst: a, src: t }]",
    "config/t": "{{ hostname }}",
  });
  const contents = () => Promise.all(sshd.hosts.map((host) => sshd.run("cat ~deploy/a", host)));
  await project.run("pulumi-tmpl up --stack all -y");
  project.write(inventory("web2", "web1"));
  expect(await project.run("pulumi-tmpl up --stack all -y")).not.toContain("remove");
  expect(await contents()).toEqual(["green", "blue"]);
  project.write(inventory("web1", "web2"));
  await project.up();
  expect(await contents()).toEqual(["blue", "green"]);
});

test("a host that is renamed in the inventory keeps its files, and loses those that it drops", async () => {
  const sshd = await servers();
  const project = new Folder({
    "tmpl.yaml": "files: [{ dst: a, src: t }, { dst: b, src: t }]",
    t: "text",
    "hosts.ini": "web1",
  });
  const up = () => project.run(`pulumi-tmpl up . -i hosts.ini -F ${sshd.sshConfig} --stack all -y`);
  await up();
  project.write({ "hosts.ini": "www ansible_host=web1" });
  await up();
  project.edit("tmpl.yaml", ", { dst: b, src: t }", "");
  await up();
  expect(await sshd.run("ls ~deploy")).toBe("a\n");
});

test("a file stays while a host that is left out declares it, as another user of the same machine", async () => {
  const { sshd, original } = await machine();
  const project = new Folder({
    "tmpl.yaml": "files: [{ dst: /home/srv/old, src: t }]",
    t: "ours",
    "hosts.ini": "web1\nweb2 ansible_user=root",
  });
  const run = (command) => project.run(`pulumi-tmpl ${command} . -i hosts.ini -F ${sshd.sshConfig} --stack all -y`);
  await run("up --limit web1");
  await run("up");
  await run("destroy --limit web1");
  expect(await sshd.run("cat /home/srv/old")).toBe("ours");
  await run("destroy");
  expect(await tree(sshd)).toBe(original);
});
