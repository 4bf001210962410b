import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Folder, NO_CODE, program, servers } from "./support/project.js";

test("in a project, pulumi and pulumi-tmpl take turns on one stack, with its settings and secrets", async () => {
  const sshd = await servers();
  const project = new Folder({
    ...NO_CODE,
    "config/tmpl.yaml": "files: [{ dst: a, src: a.j2 }, { dst: b, src: b.j2 }]",
    "config/a.j2": "one {{ team }}",
    "config/b.j2": "{{ secret('token') }}",
    ssh_config: readFileSync(sshd.sshConfig),
  });
  await project.run("pulumi stack init web1");
  const plain = "--plaintext config=config --plaintext sshConfig=ssh_config --plaintext vars.team=ops";
  await project.run(`pulumi config set-all --path ${plain} --secret token=s3cr3t`);
  await project.up();
  expect(await project.json("pulumi-tmpl up config -H web1 --json")).not.toHaveProperty("run");

  project.edit("config/a.j2", "one", "two");
  project.edit("config/b.j2", "{{", "token={{");
  const output = await project.run("pulumi-tmpl up --stack web1 -y");
  expect(output).toContain("+two ops");
  expect(output + project.state()).not.toContain("s3cr3t");
  expect(await sshd.run("cat ~deploy/a ~deploy/b")).toBe("two opstoken=s3cr3t");
  await project.up("--expect-no-changes");
});

test("rollback undoes a run of any program with no configuration, and the state follows", async () => {
  const sshd = await servers();
  const first = program(`
    const connection = { ...${JSON.stringify(sshd.connection())}, sudo: true };
    exports.kept = "an output";
    new tmpl.File("motd", { connection, path: "/home/out/motd", content: "one", owner: "app", mode: "0640" });
    new tmpl.File("gone", { connection, path: "/home/out/gone", content: pulumi.secret("s3cr3t"), symlink: "/home/out/link" });
    new tmpl.FileSet("app", { connection, files: { "/home/out/a": { content: "a" }, "/home/out/b": { content: "b" } }, reload: "echo >>/home/reloads" });`);
  const project = new Folder(first);
  const tree = () => sshd.run("cd /home/out; find . ! -type d -printf '%p %u %m %l\\n' | sort; cat *");
  await project.run("pulumi stack init dev");
  await project.up();
  const before = await tree();

  project.edit(
    "index.cjs",
    'content: "one", owner: "app", mode: "0640"',
    'content: "two", owner: "root", mode: "0600"',
  );
  project.edit(
    "index.cjs",
    /new tmpl.File\("gone".*/,
    'new tmpl.File("new", { connection, path: "/home/out/new", content: "" });',
  );
  project.edit("index.cjs", ', "/home/out/b": { content: "b" }', "");
  await project.up();
  expect(await project.run("pulumi-tmpl history --stack dev --paths")).toContain("/home/out/new");
  expect(await project.run("pulumi-tmpl destroy --stack dev -y", 5)).toContain("only its own program declares");

  expect(await project.run("pulumi-tmpl rollback --stack dev -y")).not.toContain("s3cr3t");
  expect(await tree()).toBe(before);
  expect(await sshd.run("wc -l </home/reloads")).toBe("3\n");
  const paths = Object.values(project.resources()).flatMap(({ outputs }) => Object.keys(outputs.files));
  expect(paths.sort()).toEqual(["a", "b", "gone", "motd"].map((name) => `/home/out/${name}`));
  expect(project.state()).toMatch(/^(?!.*s3cr3t).*an output/s);
  await project.run("pulumi refresh --yes --skip-preview --expect-no-changes");

  await project.run("pulumi destroy --yes --skip-preview");
  expect(await sshd.run("ls /home")).not.toContain("out");
});
