// What operators meet of a journal: its loss, its pruning, and a rollback across a swap. And a user's link, as root.
import { expect, test } from "vitest";
import { asking, Folder, servers, sharedProject } from "./support/project.js";

const files = (...entries: string[]) => `files: [${entries.map((entry) => `{ src: t, ${entry} }`)}]`;

test("when the journal is lost, both commands say which files they leave", async () => {
  const sshd = await servers();
  const project = await sharedProject(sshd, { "config/tmpl.yaml": files("dst: a", "dst: b"), "config/t": "text" });
  await project.run("pulumi-tmpl up --stack all -y");
  await sshd.run("rm -r ~deploy/.local");
  project.write({ "config/tmpl.yaml": files("dst: a") });
  expect(await project.up()).toMatch(/we wrote ~\/b, but the journal \S+ has no record/);
  expect(await project.run("pulumi-tmpl destroy --stack all -y")).toMatch(
    /we wrote ~\/a, but the journal \S+ has no record/,
  );
  expect(await sshd.run("ls ~deploy")).toBe("a\nb\n");
});

test("a file and its link trade places and are rolled back; history --prune asks, and spares what a rollback needs", async () => {
  const sshd = await servers();
  const project = new Folder({ "tmpl.yaml": files("dst: a, symlink: b"), t: "text" });
  const host = `. -H web1 -F ${sshd.sshConfig}`;
  const tree = () => sshd.run("cd ~deploy; find a b -printf '%p %y\\n'");
  await project.run(`pulumi-tmpl up ${host} -y`);
  await sshd.run("echo edit >~deploy/a");
  await project.run(`pulumi-tmpl up ${host} -y`);
  project.edit("tmpl.yaml", "dst: a, symlink: b", "dst: b, symlink: a");
  await project.run(`pulumi-tmpl up ${host} -y`);
  expect(await tree()).toBe("a l\nb f\n");
  await project.run(`pulumi-tmpl rollback ${host} -y`);
  expect(await tree()).toBe("a f\nb l\n");

  const kept = "/home/deploy/.local/state/pulumi-tmpl/kept";
  await sshd.run(`runuser -u deploy -- sh -c 'mkdir ${kept}/long-ago; echo >${kept}/long-ago/edit'`);
  expect(await project.run(`pulumi-tmpl history ${host} --prune`, 2)).toMatch(/long-ago\/edit.*Pass -y/s);
  const { running, answer, output } = await asking(project, `pulumi-tmpl history ${host} --prune`);
  answer("y");
  await running;
  expect(output()).toContain("1 kept file removed; 1 still needed");
  expect(await sshd.run(`ls ${kept}`)).toMatch(/^edit-\w+\n$/);
});

test("root is not led to its own keys by a user's link, and the plan says where a link that is followed leads", async () => {
  const sshd = await servers();
  const project = new Folder({ "tmpl.yaml": files('dst: /home/app/.ssh/keys, chown: "app:"'), t: "app's key" });
  const host = `. -H web1 -F ${sshd.sshConfig} --sudo`;
  await sshd.run("mkdir ~/.ssh; echo private >~/.ssh/keys; runuser -u app -- ln -s /home/root/.ssh ~app/.ssh");
  const refusal = await project.run(`pulumi-tmpl up ${host} -y`, 9);
  expect([refusal.includes("private"), refusal]).toEqual([false, expect.stringContaining("--sudo-user")]);
  expect(await sshd.run("stat -c %U ~/.ssh/keys; cat ~/.ssh/keys")).toBe("root\nprivate\n");

  await sshd.run("runuser -u app -- sh -c 'cd ~app; mkdir dotfiles; ln -sfn dotfiles .ssh'");
  expect(await project.run(`pulumi-tmpl diff ${host}`)).toMatch(/really +\/home\/app\/dotfiles\/keys/);
});
