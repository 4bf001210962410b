// The host's script is killed during a check. What comes next is planned from what recovery will leave.
import { existsSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { Folder, filesAt, program, servers, sharedProject, snapshot } from "./support/project.js";

/** While `~/doomed` exists, the check kills the host's script, whose process id begins the name of its lock. */
function site(more = "", files = {}) {
  const check = "test ! -e ~/doomed || { rm ~/doomed; kill -9 $(ls ~/journal/lock | sed -n 's/-.*//p'); }";
  const project = new Folder({
    "config/tmpl.yaml": `deploy: { services: { app: { check: "${check}" } } }\nfiles: [{ dst: a, src: t, service: app${more} }]`,
    "config/t": "one\n\n",
    ...files,
  });
  const run = (command, exitCode = 0) => project.run(`pulumi-tmpl ${command} config`, exitCode);
  const killed = async () => {
    project.write({ ".home/doomed": "" });
    expect(await run("up -y", 9)).toContain("our script stopped");
  };
  return { project, run, killed };
}

test("after a killed first run, history shows it as open, diff sees past it, and destroy removes the file", async () => {
  const { project, run, killed } = site();
  await killed();
  expect(await run("history")).toMatch(/ up +open +\+1/);
  expect(await run("diff")).toMatch(/\+ create ~\/a.*An interrupted run left it half changed/s);
  expect(project.read(".home/a")).toBe("one\n");

  expect(await run("destroy -y")).toMatch(/- remove ~\/a.*1 removed/s);
  expect(existsSync(project.path(".home/a"))).toBe(false);
});

test("rollback undoes a killed run, though no other stands", async () => {
  const { project, run, killed } = site();
  await killed();
  expect(await run("rollback -y")).toMatch(/- remove ~\/a.*1 removed/s);
  expect(existsSync(project.path(".home/a"))).toBe(false);
});

test("a killed repair of drift is repaired by the next up, which shows the hand edit", async () => {
  const { project, run, killed } = site();
  await run("up -y");
  project.write({ ".home/a": "by hand\n" });
  await killed();
  expect(await run("up -y")).toMatch(/-by hand\n +\+one.*1 updated/s);
  expect(project.read(".home/a")).toBe("one\n");
});

test("our own half-applied file is no hand edit to on_drift: fail", async () => {
  const { project, run, killed } = site(", on_drift: fail");
  await run("up -y");
  project.write({ "config/t": "two\n\n" });
  await killed();
  project.write({ "config/t": "three\n\n" });
  expect(await run("up -y")).toMatch(/-one\n +\+three/);
  expect(project.read(".home/a")).toBe("three\n");
});

test("plain pulumi destroys what its killed first update left, and names it", async () => {
  const { project } = site("", program('new tmpl.Fleet("site", { config: "config" });'));
  project.write({ ".home/doomed": "" });
  await project.run("pulumi stack init localhost");
  await project.up("", "fails");
  expect(await project.run("pulumi destroy --yes --skip-preview")).toContain(`undone: ${project.path(".home/a")}`);
  expect(existsSync(project.path(".home/a"))).toBe(false);
});

test("plain pulumi names what recovery has undone at once, since its own work may be cut short too", async () => {
  const { project } = site("", program('new tmpl.Fleet("site", { config: "config" });'));
  await project.run("pulumi stack init localhost");
  project.write({ ".home/doomed": "" });
  await project.up("", "fails");
  project.edit("config/tmpl.yaml", "dst: a", "dst: b");
  project.edit("config/tmpl.yaml", /check: ".*"/, 'check: "while test -e ~/held; do sleep 0.1; done"');
  project.write({ ".home/held": "" });
  const running = project.start("pulumi up --yes --skip-preview");
  let output = "";
  running.all.on("data", (chunk) => (output += chunk));
  await expect.poll(() => output, { timeout: 60_000 }).toContain(`undone: ${project.path(".home/a")}`);
  rmSync(project.path(".home/held"));
  expect((await running).exitCode).toBe(0);
});

test("a file that the state never heard of stays, and takes its original along, when the user changes", async () => {
  const sshd = await servers();
  await sshd.run("install -d -o deploy /home/srv; echo original >/home/srv/b; chown deploy: /home/srv/b");
  const project = await sharedProject(
    sshd,
    { "config/tmpl.yaml": filesAt("/home/srv/a"), "config/t": "ours" },
    { resourcePer: "host" },
  );
  await project.run("pulumi-tmpl up --stack all -y");
  await project.run("pulumi stack export --file behind.json");
  project.write({ "config/tmpl.yaml": filesAt("/home/srv/a", "/home/srv/b") });
  await project.run("pulumi-tmpl up --stack all -y");
  await project.run("pulumi stack import --file behind.json");
  const deployed = await snapshot(sshd, "/home/srv");

  project.write({ "hosts.ini": "web1 ansible_user=root" });
  await project.up();
  expect(await snapshot(sshd, "/home/srv")).toBe(deployed);
  await project.run("pulumi-tmpl destroy --stack all -y");
  expect(await sshd.run("ls /home/srv; cat /home/srv/b")).toBe("b\noriginal\n");
});
