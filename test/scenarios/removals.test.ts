// A removal uses today's connection and commands.
import { cpSync, readFileSync, renameSync } from "node:fs";
import { expect, test } from "vitest";
import { Folder, filesAt, NO_CODE, servers, sharedProject } from "./support/project.js";

test("after the key file is renamed, a mapping is dropped and the rest destroyed, by either command", async () => {
  const sshd = await servers();
  const project = await sharedProject(sshd, { "config/tmpl.yaml": filesAt("a", "b", "c"), "config/t": "text" });
  project.edit("ssh_config", `  IdentityFile ${sshd.identityFile}\n`, "");
  cpSync(sshd.identityFile, project.path("key0"));
  const useKey = (number) => {
    if (number > 0) renameSync(project.path(`key${number - 1}`), project.path(`key${number}`));
    project.write({ "hosts.ini": `web1 ansible_ssh_private_key_file=key${number}` });
  };
  useKey(0);
  await project.run("pulumi-tmpl up --stack all -y");

  useKey(1);
  project.write({ "config/tmpl.yaml": filesAt("a", "b") });
  await project.run("pulumi-tmpl up --stack all -y");
  useKey(2);
  project.write({ "config/tmpl.yaml": filesAt("a") });
  await project.up();
  expect(await sshd.run("ls ~deploy")).toBe("a\n");

  useKey(3);
  expect(await project.run("pulumi destroy --yes --skip-preview", "fails")).toContain("run pulumi up first");
  await project.run("pulumi-tmpl destroy --stack all -y");
  expect(await sshd.run("ls ~deploy")).toBe("");
});

test("a repository that holds its SSH configuration is moved, and plain pulumi destroys what the command deployed", async () => {
  const sshd = await servers();
  const repository = {
    ...NO_CODE,
    "config/tmpl.yaml": filesAt("a"),
    "config/t": "text",
    ssh_config: readFileSync(sshd.sshConfig),
  };
  const place = new Folder(
    Object.fromEntries(Object.entries(repository).map(([name, text]) => [`before/${name}`, text])),
  );
  Object.assign(place.env, { PULUMI_BACKEND_URL: `file://${place.root}`, PULUMI_CONFIG_PASSPHRASE: "test" });
  const run = (folder, command) => place.run(command, 0, { cwd: place.path(folder) });
  await run("before", "pulumi-tmpl up config -H web1 -F ssh_config -y");
  renameSync(place.path("before"), place.path("after"));
  await run("after", "pulumi destroy --stack web1 --yes --skip-preview");
  expect(await sshd.run("ls ~deploy")).toBe("");
});

test("a reload that is corrected as its last file goes is the one that runs", async () => {
  const config = (version, ...names) => {
    const services = ["a", "b", "c"].map(
      (name) => `${name}: { reload: "test -e ~/v${version} && echo ${name}${version} >>~/log" }`,
    );
    return `deploy: { services: { ${services} } }\nfiles: [${names.map((name) => `{ dst: ${name}, src: t, service: ${name} }`)}]`;
  };
  const project = new Folder({ ...NO_CODE, "config/t": "text", ".home/v0": "" });
  project.edit("Pulumi.yaml", /$/, "config: { config: config }\n");
  const next = (version, ...names) => {
    project.write({ "config/tmpl.yaml": config(version, ...names), ".home/log": "" });
    if (version > 0) renameSync(project.path(`.home/v${version - 1}`), project.path(`.home/v${version}`));
  };
  next(0, "a", "b", "c");
  await project.run("pulumi-tmpl up -y");

  next(1, "b", "c");
  await project.run("pulumi-tmpl up -y");
  expect(project.read(".home/log")).toBe("a1\n");
  next(2, "c");
  await project.up("--stack localhost");
  expect(project.read(".home/log")).toBe("b2\n");
  next(3, "c");
  await project.run("pulumi-tmpl destroy -y");
  expect(project.read(".home/log")).toBe("c3\n");
});

test("a link goes when it is dropped, though it has its file's name", async () => {
  const project = new Folder({
    "tmpl.yaml": "files: [{ dst: available/site, src: t, symlink: enabled/site }]",
    t: "text",
  });
  await project.run("pulumi-tmpl up . -y");
  project.edit("tmpl.yaml", ", symlink: enabled/site", "");
  expect(await project.run("pulumi-tmpl up . -y")).toContain("1 removed");
  expect(await project.run("ls .home")).toBe("available\njournal");
});
