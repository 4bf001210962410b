import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Folder, servers, snapshot, withClosed } from "./support/project.js";

const CONFIG = {
  "config/tmpl.yaml": `
version: 1
deploy:
  services:
    app: { reload: echo >>~/reloads, health: "! grep -qs \\"$(cat ~/poison 2>&1)\\" ~/out/app.conf", health_timeout: 1 }
files:
  - { dst: out/app.conf, src: t.j2, service: app, chmod: "0640" }
  - { dst: out/notes, src: t.j2, symlink: out/link }
`,
  "config/t.j2": "host {{ hostname }}\nversion {{ version }}\n\n",
};

async function fleet(hosts: number, extra = "") {
  const sshd = await servers({ hosts, separate: true });
  const project = new Folder({ ...CONFIG, ssh_config: readFileSync(sshd.sshConfig), "hosts.ini": `web[1:${hosts}]\n` });
  const line = (command) => `pulumi-tmpl ${command} config -i hosts.ini -F ssh_config${extra}`;
  return {
    sshd,
    project,
    run: (command, exitCode = 0) => project.run(line(command), exitCode),
    json: (command, exitCode = 0) => project.json(`${line(command)} --json`, exitCode),
    versions: (file = "app.conf") =>
      Promise.all(sshd.hosts.map((host) => sshd.run(`sed -n 's/version //p' ~deploy/out/${file} | tr -d '\\n'`, host))),
  };
}

const statuses = ({ hosts }) => hosts.map(({ host, status }) => `${host} ${status}`);

test("a fleet is compared, deployed, rolled back twice and destroyed, with no set-up", async () => {
  const { sshd, project, run, json, versions } = await fleet(2);
  await sshd.run("install -d -o deploy ~deploy/out; echo mine >~deploy/out/notes; chown deploy: ~deploy/out/notes");
  expect(await run("diff --exit-code", 20)).toMatch(/takeover|take over|taken over/);
  expect(await run("up", 2)).toContain("-y");
  expect(existsSync(sshd.path("/home/deploy/out/app.conf"))).toBe(false);

  const first = await json("up -y");
  expect(statuses(first)).toEqual(["web1 applied", "web2 applied"]);
  expect(project.read("config/.pulumi-tmpl/.gitignore")).toBe("*\n");
  await run("diff --exit-code");

  project.edit("config/tmpl.yaml", "version: 1", "version: 2");
  expect(await run("diff")).toMatch(/web1, web2\n.*-version 1\n +\+version 2/s);
  await run("up -y");
  project.edit("config/tmpl.yaml", / {2}- \{ dst: out\/notes.*\n/, "");
  await run("up -y --limit web2");
  expect(await sshd.run("ls ~deploy/out", "web2")).toBe("app.conf\n");
  expect((await json("history")).hosts.map(({ runs }) => runs.length)).toEqual([2, 3]);

  project.write({ "config/t.j2": "{{ broken" });
  expect(statuses(await json("rollback -y"))).toEqual(["web2 applied", "web1 skipped"]);
  expect(await sshd.run("readlink ~deploy/out/link", "web2")).toBe("/home/deploy/out/notes\n");
  await run("rollback -y");
  expect([await versions(), await versions("notes")]).toEqual([
    ["1", "1"],
    ["1", "1"],
  ]);
  expect(await sshd.run("wc -l <~deploy/reloads")).toBe("3\n");

  // The state is in line with the hosts, so the first configuration has nothing to do: it is not even asked about.
  project.write(CONFIG);
  expect(await json("up")).not.toHaveProperty("run");

  await run("destroy -y");
  expect(await sshd.run("ls ~deploy/out; cat ~deploy/out/notes")).toBe("notes\nmine\n");
  expect(await sshd.run("ls ~deploy", "web2")).toBe("reloads\n");
});

test("without shortcuts, a fleet is deployed, changed, rolled back and destroyed too", async () => {
  const { sshd, project, run, json, versions } = await fleet(2);
  project.env.PULUMI_TMPL_NO_SHORTCUTS = "1";
  expect(statuses(await json("up -y"))).toEqual(["web1 applied", "web2 applied"]);

  project.edit("config/tmpl.yaml", "version: 1", "version: 2");
  await run("up -y --limit web2");
  expect(await versions()).toEqual(["1", "2"]);
  expect(statuses(await json("rollback -y"))).toEqual(["web2 applied", "web1 skipped"]);
  project.write(CONFIG);
  expect(await json("up")).not.toHaveProperty("run");

  await run("destroy -y");
  expect(await Promise.all(sshd.hosts.map((host) => sshd.run("ls ~deploy", host)))).toEqual(["reloads\n", "reloads\n"]);
});

test("in one stack, a dead host fails alone and --limit removes nothing", async () => {
  const { sshd, project, run, json, versions } = await fleet(3, " --stack all");
  const { run: first } = await json("up -y");

  project.edit("config/tmpl.yaml", "version: 1", "version: 2");
  const preview = await run("preview --limit web1");
  expect(preview).toMatch(/\+ version 2/);
  expect(preview).not.toContain("delete");
  await run("up -y --limit web1 --resource-per host");
  expect(await versions()).toEqual(["2", "1", "1"]);

  project.write({ ssh_config: await withClosed(sshd, "web2") });
  project.edit("config/tmpl.yaml", "version: 2", "version: 3");
  expect(statuses(await json("up -y", 12))).toEqual(["web1 applied", "web2 failed", "web3 applied"]);
  expect(await versions()).toEqual(["3", "1", "3"]);

  await run(`rollback -y --to ${first}`, 12);
  expect([await versions(), await versions("notes")]).toEqual([
    ["1", "1", "1"],
    ["1", "1", "1"],
  ]);

  expect(await run("destroy -y --limit web2,web3 --forget")).toContain("forgotten");
  expect(await Promise.all(sshd.hosts.map((host) => sshd.run("ls ~deploy", host)))).toEqual([
    "out\nreloads\n",
    "out\nreloads\n",
    "reloads\n",
  ]);
  const left = await project.json("pulumi-tmpl history config --stack all --json");
  expect(left.hosts.map(({ host }) => host)).toEqual(["web1"]);
});

test("a canary that fails its health check spares the others, and --rollback-on-failure undoes earlier waves", async () => {
  const { sshd, project, run, json, versions } = await fleet(3, " --stack all");
  await run("up -y");
  const others = () => Promise.all(["web2", "web3"].map((host) => snapshot(sshd, "~deploy", host)));
  const before = await others();

  project.edit("config/tmpl.yaml", "version: 1", "version: 2");
  await sshd.run("echo 'version 2' >~deploy/poison");
  expect(statuses(await json("up -y --canary 1", 13))).toEqual(["web1 failed", "web2 skipped", "web3 skipped"]);
  expect(await others()).toEqual(before);
  expect([await versions(), await versions("notes")]).toEqual([
    ["1", "1", "1"],
    ["2", "1", "1"],
  ]);

  project.edit("config/tmpl.yaml", "version: 2", "version: 3");
  await sshd.run("echo 'version 3' >~deploy/poison", "web2");
  expect(await run("up -y --batch 1 --rollback-on-failure", 13)).toContain("rolled back");
  expect([await versions(), await versions("notes")]).toEqual([
    ["1", "1", "1"],
    ["2", "1", "1"],
  ]);
});

test("a host that is now reached as another user moves its files, with a warning", async () => {
  const { sshd, run } = await fleet(1);
  await run("up -y");
  expect(await run("up -y --sudo-user app")).toContain("web1 was last deployed on web1 as the login user");
  expect(await sshd.run("ls ~deploy ~app")).toBe("/home/app:\nout\nreloads\n\n/home/deploy:\nreloads\n");
});

test("a path that another repository owns is refused by name, unless forced", async () => {
  const { sshd, run } = await fleet(1);
  await run("up -y");
  const other = new Folder({ "tmpl.yaml": "files: [{ dst: out/notes, src: notes }]", notes: "theirs" });
  const command = `pulumi-tmpl up . -H web1 -F ${sshd.sshConfig} -y`;
  expect(await other.run(command, "fails")).toMatch(/tmpl-config-\w+\/web1/);
  await other.run(`${command} --force`);
  await run("destroy -y");
  expect(await sshd.run("cat ~deploy/out/notes")).toBe("theirs");
});

test("user and grouping change at once, and destroy shows what sudo wrote though the state has secrets", async () => {
  const sshd = await servers();
  const project = new Folder({ "tmpl.yaml": "files: [{ dst: /home/out/a, src: a, secret: true }]", a: "text" });
  const run = (command) => project.run(`pulumi-tmpl ${command} . -H web1 -F ${sshd.sshConfig} -y`);
  await sshd.run("install -d -o app /home/out");
  await run("up --sudo-user app");
  const deployed = await snapshot(sshd, "/home/out");
  await run("up --sudo --resource-per host");
  expect(await snapshot(sshd, "/home/out")).toBe(deployed);
  expect(await run("destroy")).toContain("- remove /home/out/a");
  expect(await sshd.run("ls /home/out")).toBe("");
});
