// A connection may name the journal's folder. Naming another is like a change of user: the files and originals pass on.
import { expect, test } from "vitest";
import { Folder, servers, sharedProject, snapshot } from "./support/project.js";

const FILES = {
  "config/tmpl.yaml":
    "files:\n  - { dst: /home/srv/old, src: t, secret: true }\n  - { dst: /home/srv/made/new, src: t }\n" +
    "  - { folder: /home/srv/d, purge: true }\n  - { folder: /home/srv/own, chmod: '700' }\n",
  "config/t": "one",
};
const tree = (sshd) => sshd.run("cd /home; find srv -printf '%p %u %m %s\\n' | sort; cat srv/old");

async function machine() {
  const sshd = await servers();
  await sshd.run(`install -d -o app /home/srv /var/lib/kept; cd /home/srv; mkdir -p -m 750 d/stray; echo original | tee old >d/stray/a
    chown -R app: .`);
  return { sshd, original: await tree(sshd) };
}

test("files pass to another journal, which history, rollback and destroy find though the home is closed", async () => {
  const { sshd, original } = await machine();
  const project = new Folder(FILES);
  const line = (command) => `pulumi-tmpl ${command} config -H web1 -F ${sshd.sshConfig} --resource-per host`;
  await project.run(line("up -y --sudo-user app"));
  const deployed = await snapshot(sshd, "/home/srv");

  const up = line("up -y --sudo-user app --journal /var/lib/kept");
  expect(await project.run(up)).not.toMatch(/remove|takeover/);
  expect(await snapshot(sshd, "/home/srv")).toBe(deployed);
  project.write({ "config/t": "two" });
  const { run } = await project.json(`${up} --json`);
  expect(await project.run(line("history --sudo-user app"))).toContain(run);

  await sshd.run("rm -r ~app/.local; chown root: ~app");
  await project.run(line("rollback -y"));
  expect(await sshd.run("cat /home/srv/old /home/srv/made/new")).toBe("oneone");
  await project.run(line("destroy -y"));
  expect(await tree(sshd)).toBe(original);
});

test("plain pulumi takes the journal from the stack, an inventory overrules it, and the command agrees", async () => {
  const { sshd, original } = await machine();
  await sshd.run("chown root: ~app; install -d -o app ~app/own");
  const project = await sharedProject(
    sshd,
    { ...FILES, "hosts.ini": "web1 ansible_user=app" },
    { journal: "/var/lib/kept" },
  );
  await project.up();
  const deployed = await snapshot(sshd, "/home/srv");
  expect(await project.json("pulumi-tmpl up --stack all -y --json")).not.toHaveProperty("run");

  project.write({ "hosts.ini": "web1 ansible_user=app tmpl_journal=~/own/journal" });
  await project.up();
  expect(await snapshot(sshd, "/home/srv")).toBe(deployed);
  await sshd.run("rm -r /var/lib/kept");
  await project.run("pulumi destroy --yes --skip-preview");
  expect(await tree(sshd)).toBe(original);
});
