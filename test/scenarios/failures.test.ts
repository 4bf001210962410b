import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { generateKey } from "../support/sshd.js";
import { Folder, occurrences, program, servers, snapshot, withClosed } from "./support/project.js";

const CONFIG = {
  "config/web1.yaml": "files:\n  - { dst: a, src: t.j2 }\n  - { dst: b, src: t.j2 }\n  - { dst: c, src: t.j2 }\n",
  "config/t.j2": "{{ file }}\n",
};
const FLEET = program('new tmpl.Fleet("site", { config: "config", sshConfig: "ssh_config" });');

async function failsOnce(project, part: string) {
  const output = await project.up("", "fails");
  expect(occurrences(output, part), output).toBe(1);
  expect(output).not.toMatch(/^\s+at .*:\d+|promise leak|still active/im);
  return output;
}

test("a mistake in a template, the YAML or the arguments is one message, and touches no host", async () => {
  const sshd = await servers();
  const project = new Folder({ ...FLEET, ...CONFIG, ssh_config: readFileSync(sshd.sshConfig) });
  await project.run("pulumi stack init web1");

  project.write({ "config/t.j2": "fine\n{{ file | uper }}\n" });
  expect(await failsOnce(project, "t.j2:2")).toContain("upper");

  project.write({ ...CONFIG, "config/web1.yaml": "files:\n\t- dst: a\n" });
  await failsOnce(project, "web1.yaml:2:1: ");

  project.write(program('new tmpl.File("motd", { connection: "local", path: "~/motd", contnet: "x", mode: 644 });'));
  const output = await failsOnce(project, 'has no argument "contnet". Did you mean "content"?');
  expect(output).toContain('mode must be text, such as "0644"');

  expect(sshd.log()).not.toContain("Accepted");
  expect(project.resources()).toEqual({});
});

test("a dead host, a refused login, and an unknown or changed host key are one message each", async () => {
  const sshd = await servers();
  const good = readFileSync(sshd.sshConfig, "utf8");
  const project = new Folder({ ...FLEET, ...CONFIG });
  const strangerKey = generateKey(project.path("stranger"));
  await project.run("pulumi stack init web1");
  const before = await snapshot(sshd, "/home");

  project.write({ ssh_config: await withClosed(sshd, "web1") });
  await failsOnce(project, "connection refused");

  project.write({ ssh_config: good.replace(sshd.identityFile, project.path("stranger")) });
  await failsOnce(project, "the login as deploy was refused");

  project.write({ ssh_config: good });
  writeFileSync(sshd.knownHosts, "");
  await failsOnce(project, "SHA256:");
  writeFileSync(sshd.knownHosts, `[127.0.0.1]:${sshd.port} ${strangerKey}\n`);
  await failsOnce(project, "has changed");

  expect(await snapshot(sshd, "/home")).toBe(before);
  expect(project.resources()).toEqual({});
});

test("refresh and destroy fail on a host that is gone, until it is named as one to forget", async () => {
  const sshd = await servers();
  const project = new Folder({ ...FLEET, ...CONFIG, ssh_config: readFileSync(sshd.sshConfig) });
  await project.run("pulumi stack init web1");
  await project.up();
  project.write({ ssh_config: await withClosed(sshd, "web1") });

  for (const command of ["refresh", "destroy"]) {
    const output = await project.run(`pulumi ${command} --yes --skip-preview`, "fails");
    expect(occurrences(output, "PULUMI_TMPL_FORGET=web1"), output).toBe(1);
  }
  expect(Object.keys(project.resources())).toHaveLength(3);

  project.env.PULUMI_TMPL_FORGET = "web1";
  await project.run("pulumi destroy --yes --skip-preview");
  expect(project.resources()).toEqual({});
  expect(await sshd.run("ls ~deploy")).toBe("a\nb\nc\n");
});

test("an sshd configuration that locks us out is taken back when nobody confirms it", async () => {
  const sshd = await servers({ user: "root" });
  // sshd writes its pid file again once it listens with the new configuration.
  const reload =
    "cd /run; read -r pid <sshd.pid; rm sshd.pid; kill -HUP $pid; until test -s sshd.pid; do sleep 0.05; done";
  const project = new Folder({
    "config/tmpl.yaml": `
deploy: { services: { sshd: { check: /usr/sbin/sshd -t, reload: "${reload}", confirm: 4s } } }
files: [{ dst: /etc/ssh/sshd_config, src: sshd_config, service: sshd }]`,
    "config/sshd_config": `DenyUsers root\n${await sshd.run("cat /etc/ssh/sshd_config")}`,
  });
  const flags = `config -H web1 -F ${sshd.sshConfig}`;
  expect(await project.run(`pulumi-tmpl up ${flags} -y`, "fails")).toContain("confirm");
  await expect
    .poll(async () => (await project.start(`ssh -F ${sshd.sshConfig} web1 true`)).exitCode, {
      timeout: 60_000,
      interval: 500,
    })
    .toBe(0);
  expect(await sshd.run("cat /etc/ssh/sshd_config")).not.toContain("DenyUsers");
});

test("a fleet whose folder comes from a resource that failed keeps its files, even told to continue", async () => {
  const project = new Folder({
    ...program(`
      const first = new tmpl.File("first", { connection: "local", path: "~/first", content: "good", validate: "grep -q good %s" });
      new tmpl.Fleet("site", { config: "config", output: first.__outcome.apply(() => "~/out") });`),
    "config/tmpl.yaml": CONFIG["config/web1.yaml"],
    "config/t.j2": "text",
  });
  await project.run("pulumi stack init localhost");
  await project.up();
  project.edit("index.cjs", 'content: "good"', 'content: "bad"');
  expect(await project.up("--continue-on-error", "fails")).toContain("depend on a resource that failed");
  expect(project.read(".home/out/a")).toBe("text");
});

test("root is not led to its own keys by a user's link, and the plan says where a link that is followed leads", async () => {
  const sshd = await servers();
  const project = new Folder({
    "tmpl.yaml": 'files: [{ dst: /home/app/.ssh/keys, src: t, chown: "app:" }]',
    t: "app's key",
  });
  const host = `. -H web1 -F ${sshd.sshConfig} --sudo`;
  await sshd.run("mkdir ~/.ssh; echo private >~/.ssh/keys; runuser -u app -- ln -s /home/root/.ssh ~app/.ssh");
  const refusal = await project.run(`pulumi-tmpl up ${host} -y`, 9);
  expect([refusal.includes("private"), refusal]).toEqual([false, expect.stringContaining("--sudo-user")]);
  expect(await sshd.run("stat -c %U ~/.ssh/keys; cat ~/.ssh/keys")).toBe("root\nprivate\n");

  await sshd.run("runuser -u app -- sh -c 'cd ~app; mkdir dotfiles; ln -sfn dotfiles .ssh'");
  expect(await project.run(`pulumi-tmpl diff ${host}`)).toMatch(/really +\/home\/app\/dotfiles\/keys/);
});
