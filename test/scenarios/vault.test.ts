import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { passwords, SECRETS, value, vaults } from "../config/vault/support.js";
import { servers, sharedProject } from "./support/project.js";

test("what a vault holds reaches the host, and no output, cache or state", async () => {
  const sshd = await servers();
  const project = await sharedProject(sshd, {
    pass: `${passwords.default}\n`,
    "tmp/.keep": "",
    "hosts.ini": "web1 ansible_become=true\n",
    "group_vars/all.yml": vaults.variables,
    "host_vars/web1/account.yml": vaults.account,
    "host_vars/web1/sudo.yml": `ansible_become_password: ${value("login")}`,
    "config/tmpl.yaml": `a: 1\ntoken: ${value("text")}\nfiles:
  - { file: /etc/app/pin, src: pin.j2 }
  - { file: /etc/app/whole, src: whole.j2 }
  - { file: /etc/app/open, content: "root 80\\n" }`,
    "config/pin.j2": "{{ pin }} {{ db.password | lower }} {{ token }} {{ a }} {{ print(pin) or '' }}",
    "config/whole.j2": vaults.template,
    "config/failing.yaml": "files: [{ file: /x, content: '{{ raise(pin ~ db.password) }}' }]",
  });
  // The cache of compiled templates is kept there.
  project.env.TMPDIR = project.path("tmp");
  const onHost = () => sshd.run("cd /etc/app; stat -c %a pin whole open; cat pin whole");
  const command = (words, exitCode = 0) =>
    project.run(`pulumi-tmpl ${words} --stack all --vault-password-file pass`, exitCode);

  const outputs = await Promise.all([
    command("vars --json"),
    command("show config /etc/app"),
    command("show config/failing.yaml", 8),
    command("diff"),
  ]);
  outputs.push(await command("up -y --json"));
  expect(await onHost()).toBe("600\n600\n644\n73914682 topsecret-db TOPSECRET-text 1 TOPSECRET-template 1");

  await project.start("pulumi config set --secret vaultPassword", { reject: true }, [passwords.default]);
  project.edit("config/tmpl.yaml", "a: 1", "a: 2");
  outputs.push(await project.up("--diff"));
  expect(await onHost()).toMatch(/ 2 TOPSECRET-template 2$/);

  // With a stack for each host, the password comes from a stack that only the inventory names.
  project.write({ "Pulumi.web1.yaml": project.read("Pulumi.all.yaml") });
  outputs.push(await project.run("pulumi-tmpl vars -i hosts.ini config pin"));
  expect(outputs.at(-1)).toMatch(/pin = \[secret\]/);
  expect(outputs.at(-1)).not.toContain("not read");

  expect(outputs.join()).toContain("root 80");
  expect(outputs.join()).not.toMatch(SECRETS);
  const stored = readdirSync(project.root, { recursive: true, withFileTypes: true })
    .filter((item) => item.isFile() && item.name !== "pass")
    .map((item) => join(item.parentPath, item.name));
  expect(stored.join("\n")).toMatch(/\/templates-/);
  expect(stored.filter((path) => SECRETS.test(readFileSync(path, "latin1")))).toEqual([]);
  // The name of the login comes from a vault too.
  expect(project.state()).not.toContain("admin");
});
