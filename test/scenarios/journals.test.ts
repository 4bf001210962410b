// What operators meet of a journal: its loss, its pruning, and a rollback across a swap.
import { expect, test } from "vitest";
import { asking, Folder, filesAt, servers, sharedProject } from "./support/project.js";

test("when the journal is lost, both commands say which files they leave", async () => {
  const sshd = await servers();
  const project = await sharedProject(sshd, { "config/tmpl.yaml": filesAt("a", "b"), "config/t": "text" });
  await project.run("pulumi-tmpl up --stack all -y");
  await sshd.run("rm -r ~deploy/.local");
  project.write({ "config/tmpl.yaml": filesAt("a") });
  expect(await project.up()).toMatch(/we wrote ~\/b, but the journal \S+ has no record/);
  expect(await project.run("pulumi-tmpl destroy --stack all -y")).toMatch(
    /we wrote ~\/a, but the journal \S+ has no record/,
  );
  expect(await sshd.run("ls ~deploy")).toBe("a\nb\n");
});

test("a file and its link trade places and are rolled back; history --prune asks, and spares what a rollback needs", async () => {
  const sshd = await servers();
  const project = new Folder({ "tmpl.yaml": "files: [{ src: t, dst: a, symlink: b }]", t: "text" });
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
