// What was approved is what is done.
import { chmodSync, chownSync, existsSync, mkdirSync, rmSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { asking, Folder, filesAt } from "./support/project.js";

test("if a teammate deploys while the question is open, the new plan is shown and asked about", async () => {
  const project = new Folder({
    "a/tmpl.yaml": filesAt("a"),
    "a/t": "one",
    "b/tmpl.yaml": filesAt("a", "theirs"),
    "b/t": "one",
  });
  const up = (clone) => `pulumi-tmpl up ${clone} --state state`;
  const { running, asked, output, answer } = await asking(project, up("a"));
  await project.run(`${up("b")} -y`);
  answer("y");
  await asked(2);
  expect(output()).toMatch(/Things have changed.*- remove ~\/theirs/s);
  answer("n");
  expect((await running).exitCode).toBe(1);
  expect(project.read(".home/theirs")).toBe("one");
});

test("an edit that is made during the run is shown in a new plan before it is overwritten", async () => {
  const project = new Folder({
    "config/first.yaml":
      "files: [{ dst: a, src: t, service: app }]\ndeploy: { services: { app: { reload: echo by hand >~/b } } }",
    "config/second.yaml": filesAt("b"),
    "config/t": "ours",
    "hosts.ini": "first ansible_connection=local\nsecond ansible_connection=local",
  });
  const output = await project.run("pulumi-tmpl up config -i hosts.ini --stack all --canary 1 -y");
  expect(output).toMatch(
    /\+ create ~\/b.*Things have changed.*~ update ~\/b.*-by hand.*first +1 created\nsecond +1 updated/s,
  );
  expect(project.read(".home/b")).toBe("ours");
});

test("a rollback changes no host while another run holds the stack's lock", async () => {
  const gate = "touch ~/reached; while test -e ~/hold; do sleep 0.1; done";
  const project = new Folder({
    "config/first.yaml": filesAt("a"),
    "config/second.yaml": `files: [{ dst: b, src: t, service: slow }]\ndeploy: { services: { slow: { reload: "${gate}" } } }`,
    "config/t": "text",
    ".home/hold": "",
    "hosts.ini": "first ansible_connection=local\nsecond ansible_connection=local",
  });
  const line = (command, host) => `pulumi-tmpl ${command} config -i hosts.ini --stack all --limit ${host} -y`;
  await project.run(line("up", "first"));
  const env = { ...project.env, PULUMI_TMPL_JOURNAL: project.path(".home/other-journal") };
  const other = project.start(line("up", "second"), { env });
  await expect.poll(() => existsSync(project.path(".home/reached")), { timeout: 120_000 }).toBe(true);

  const output = await project.run(line("rollback", "first"), 5).finally(() => rmSync(project.path(".home/hold")));
  expect([output.includes("locked"), existsSync(project.path(".home/a")), (await other).exitCode]).toEqual([
    true,
    true,
    0,
  ]);
});

test("a run from a machine whose clock is slow is still the newest", async () => {
  const project = new Folder({
    "tmpl.yaml": filesAt("a"),
    t: "one",
    "slow.cjs": "const { now } = Date; Date.now = () => now() - 600_000;",
  });
  await project.run("pulumi-tmpl up . -y");
  project.write({ t: "two" });
  const env = { ...project.env, NODE_OPTIONS: `--require ${project.path("slow.cjs")}` };
  expect(await project.run("pulumi-tmpl up . -y", 0, { env })).toContain("1 updated");
  await project.run("pulumi-tmpl rollback . -y");
  expect(project.read(".home/a")).toBe("one");
});

test("the plan names the group that a setgid folder gives a new file", async () => {
  const project = new Folder({ "tmpl.yaml": filesAt("shared/deeper/a"), t: "text" });
  mkdirSync(project.path(".home/shared"));
  chownSync(project.path(".home/shared"), process.getuid(), 43210);
  chmodSync(project.path(".home/shared"), 0o2775);
  const { hosts } = await project.json("pulumi-tmpl up . -y --json");
  expect([hosts[0].changes[0].after.group, statSync(project.path(".home/shared/deeper/a")).gid]).toEqual([
    "43210",
    43210,
  ]);
});
