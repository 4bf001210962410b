// When `up` may do without the engine, and how a state that is lost or behind catches up with the host.
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PASSWORD } from "../support/sshd.js";
import { Folder, servers, snapshot } from "./support/project.js";

const STATE = "config/.pulumi-tmpl";

async function deployed() {
  const sshd = await servers();
  const project = new Folder({
    "config/tmpl.yaml": "value: 1\nfiles:\n  - { dst: out/a, src: t.j2 }\n  - { dst: out/b, src: t.j2 }\n",
    "config/t.j2": "{{ value }}",
    ssh_config: readFileSync(sshd.sshConfig),
    other_config: readFileSync(sshd.sshConfig),
  });
  const command = "pulumi-tmpl up config -H web1 -y --json -F";
  /** Whether the engine had work. */
  const up = async (sshConfig = "ssh_config", exitCode = 0) =>
    "run" in (await project.json(`${command} ${sshConfig}`, exitCode));
  expect(await up()).toBe(true);
  return { sshd, project, up, start: () => project.start(`${command} ssh_config`, { detached: true }) };
}

/** Starts an update that changes two files and adds a third, and holds it in that one's reload. */
async function stalled(sshd, project, start) {
  const [reached, released] = ["reached", "released"].map((name) => `${sshd.scratch}/${name}`);
  const changed = project.read("config/tmpl.yaml").replace("value: 1", "value: 2");
  project.write({
    "config/tmpl.yaml": `${changed}  - { dst: out/new, src: t.j2, service: slow }
deploy: { services: { slow: { reload: "touch ${reached}; until test -e ${released}; do sleep 0.1; done" } } }`,
  });
  const running = start();
  await expect.poll(() => existsSync(reached), { timeout: 120_000 }).toBe(true);
  return { running, release: () => writeFileSync(released, "") };
}

test("up skips the engine only while state and host match: not after drift, a new connection or a lost state", async () => {
  const { sshd, project, up } = await deployed();
  const withoutEngine = {
    ...project.env,
    PATH: project.env.PATH.split(":")
      .filter((dir) => !existsSync(`${dir}/pulumi`))
      .join(":"),
  };
  await project.run("pulumi-tmpl up config -H web1 -F ssh_config", 0, { env: withoutEngine });

  await sshd.run("echo edited >~deploy/out/a");
  const needy = await project.start("pulumi-tmpl up config -H web1 -F ssh_config -y", { env: withoutEngine });
  expect([needy.exitCode, needy.stderr]).toEqual([5, expect.stringContaining("install-engine")]);
  expect(await up()).toBe(true);
  expect(await sshd.run("cat ~deploy/out/a")).toBe("1");
  const files = await snapshot(sshd, "~deploy/out/a");

  expect([await up("other_config"), await up("other_config")]).toEqual([true, false]);

  rmSync(project.path(STATE), { recursive: true });
  project.edit("config/tmpl.yaml", "  - { dst: out/b, src: t.j2 }\n", "");
  expect([await up(), await up()]).toEqual([true, false]);
  expect(await snapshot(sshd, "~deploy/out")).toBe(files);
});

test("up does not skip after a failed run, with a state that is behind the host, or on a rebuilt host", async () => {
  const { sshd, project, up } = await deployed();
  cpSync(project.path(STATE), project.path("backup"), { recursive: true });

  project.edit("config/tmpl.yaml", "value: 1", "value: 2");
  project.edit("config/tmpl.yaml", "out/b,", 'out/b, validate: "test -e ~/ready -a -s %s",');
  expect(await up("ssh_config", 13)).toBe(true);
  await sshd.run("touch ~deploy/ready");
  expect(await up()).toBe(true);
  expect(await sshd.run("cat ~deploy/out/*")).toBe("22");

  cpSync(project.path("backup"), project.path(STATE), { recursive: true });
  expect([await up(), await up()]).toEqual([true, false]);

  await sshd.run("rm -r ~deploy/.local");
  expect([await up(), await up()]).toEqual([true, false]);
});

test("Ctrl-C lets what is in flight finish, saves the state, and still reports", async () => {
  const { sshd, project, up, start } = await deployed();
  const { running, release } = await stalled(sshd, project, start);
  process.kill(-running.pid, "SIGINT");
  release();
  const { exitCode, stdout } = await running;
  expect(exitCode).toBeGreaterThan(0);
  expect(JSON.parse(stdout).hosts).toHaveLength(1);
  expect(
    project.read(`${STATE}/.pulumi/stacks/${readdirSync(project.path(`${STATE}/.pulumi/stacks`))[0]}/web1.json`),
  ).toContain("out/new");
  await up();
  expect(await sshd.run("cat ~deploy/out/*")).toBe("222");
});

test("a run that is killed with no checkpoint is recovered from the journal, and leaves no orphan", async () => {
  const { sshd, project, up, start } = await deployed();
  const original = project.read("config/tmpl.yaml");
  const { running, release } = await stalled(sshd, project, start);
  process.kill(-running.pid, "SIGKILL");
  release();

  project.write({ "config/tmpl.yaml": original });
  expect([await up(), await up()]).toEqual([true, false]);
  expect(await sshd.run("cd ~deploy/out; ls -A; cat a b")).toBe("a\nb\n11");
});

test("rollback rebuilds the state after a destroy", async () => {
  const { sshd, project, up } = await deployed();
  const run = (command) => project.run(`pulumi-tmpl ${command} config -H web1 -F ssh_config -y`);
  await run("destroy");
  await run("rollback");
  expect([await sshd.run("cat ~deploy/out/*"), await up()]).toEqual(["11", false]);
});

test("a state that rollback rebuilds from nothing matches the host, and holds its password and secrets encrypted", async () => {
  const sshd = await servers();
  const project = new Folder({
    "config/tmpl.yaml": "files: [{ dst: a, src: a, secret: true }]",
    "config/a": "s3cr3t one",
    "hosts.ini": `web1 ansible_password="${PASSWORD}"`,
  });
  const line = (command) => `pulumi-tmpl ${command} config -i hosts.ini -F ${sshd.sshConfig} -y`;
  const run = (command) => project.run(line(command));
  await run("up");
  project.edit("config/a", "one", "two");
  await run("up");
  rmSync(project.path(STATE), { recursive: true });
  await run("rollback");
  expect(await sshd.run("cat ~deploy/a")).toBe("s3cr3t one");
  project.edit("config/a", "two", "one");
  expect(await project.json(`${line("up")} --json`)).not.toHaveProperty("run");
  await project.run(`grep -rq ciphertext ${STATE}`);
  await project.run(`grep -rlE s3cr3t|${PASSWORD.replace(" ", ".")} ${STATE}`, 1);
});
