import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { Folder, NO_CODE } from "./support/project.js";

const PROJECT = `${NO_CODE["Pulumi.yaml"]}config: { config: config }\n`;
const site = (template: string) => ({
  "config/tmpl.yaml": "team: nobody\nfiles: [{ dst: a, src: a.j2 }]",
  "config/a.j2": template,
});

test("a stack's secret configuration is read when its state is lost, and reading it creates nothing", async () => {
  const project = new Folder({ ...NO_CODE, "Pulumi.yaml": PROJECT, ...site("{{ team }} {{ token | default('') }}") });
  await project.run("pulumi stack init localhost");
  await project.run("pulumi config set-all --path --plaintext vars.team=ops --secret vars.token=s3cr3t");
  await project.run("pulumi-tmpl up -y");
  expect(project.read(".home/a")).toBe("ops s3cr3t");
  const stackFile = project.read("Pulumi.localhost.yaml");

  rmSync(project.path(".pulumi"), { recursive: true });
  const diff = (env) =>
    project.start("pulumi-tmpl diff --stack localhost --exit-code", { env: { ...project.env, ...env } });
  const [plain, slow, loggedOut, mistyped] = await Promise.all(
    [{}, { PULUMI_TMPL_NO_SHORTCUTS: "1" }, { PULUMI_BACKEND_URL: "" }, { PULUMI_CONFIG_PASSPHRASE: "tset" }].map(diff),
  );
  expect([plain, slow, loggedOut, mistyped].map(({ exitCode }) => exitCode)).toEqual([0, 0, 0, 5]);
  expect(mistyped.all).toContain("incorrect passphrase");
  expect([".pulumi", "config/.pulumi-tmpl"].filter((name) => existsSync(project.path(name)))).toEqual([]);

  await project.run("pulumi-tmpl up -y");
  expect([project.read(".home/a"), project.read("Pulumi.localhost.yaml")]).toEqual(["ops s3cr3t", stackFile]);
});

test("with stackConfigDir, a main in a folder and awkward values, the command renders what pulumi does", async () => {
  const project = new Folder({
    "package.json": "{}",
    "Pulumi.yaml": `${NO_CODE["Pulumi.yaml"].replace("index.cjs", "infra/pulumi.cjs")}stackConfigDir: stacks
config: { config: ../config, vars.team: ops }`,
    "infra/pulumi.cjs": NO_CODE["index.cjs"],
    "stacks/Pulumi.localhost.yaml": "config:\n  app:vars: { mask: 0027, size: 1_000, day: 2024-01-02 }\n",
    ...site("{{ team }} {{ mask }} {{ size }} {{ day }}"),
  });
  await project.run("pulumi stack init localhost");
  await project.up();
  expect(project.read(".home/a")).toMatch(/^ops \d+ \d+ 2024/);
  expect(await project.json("pulumi-tmpl up --json")).not.toHaveProperty("run");

  // Pulumi takes a relative path in its environment from the current folder, wherever the project is.
  project.write({ "config/secret": "test\n", ...site("{{ team }}") });
  const env = { ...project.env, PULUMI_CONFIG_PASSPHRASE: undefined, PULUMI_CONFIG_PASSPHRASE_FILE: "secret" };
  await project.run("pulumi-tmpl up -y", 0, { cwd: project.path("config"), env });
  expect(project.read(".home/a")).toBe("ops");
});

test("with plain settings, no work starts no engine, and a bare command says that it ignores the selected stack", async () => {
  const project = new Folder({
    ...NO_CODE,
    "Pulumi.yaml": PROJECT,
    "Pulumi.localhost.yaml": "config:\n  app:vars: { team: ops, port: 80 }\n",
    ...site("{{ team }}"),
  });
  await project.run("pulumi stack init web1");
  expect(await project.run("pulumi-tmpl up -y")).toMatch(/THIS MACHINE.*--stack web1/);
  expect(project.read(".home/a")).toBe("ops");

  project.write({ "spy/pulumi": `#!/bin/sh\ntouch ${project.path("started")}\nexit 1\n` });
  await project.run("chmod +x spy/pulumi");
  project.env.PATH = `${project.path("spy")}:${project.env.PATH}`;
  for (const command of ["up", "history"])
    expect(await project.run(`pulumi-tmpl ${command}`)).toContain("--stack web1");
  expect(await project.run("pulumi-tmpl diff -H localhost")).not.toContain("web1");
  expect(existsSync(project.path("started"))).toBe(false);
});

test("what init writes holds the package, and names no place outside itself", async () => {
  const project = new Folder();
  await project.run("pulumi-tmpl init");
  const source = JSON.parse(project.read("package.json")).dependencies["pulumi-tmpl"];
  const tarball = source.replace(/^file:/, "");
  expect(readdirSync(project.root)).toContain(tarball);

  await project.run(`tar -xzf ${tarball}`);
  const installed = join(inject("installed"), "node_modules/pulumi-tmpl");
  await project.run(`diff -r package/dist ${installed}/dist`);
  await project.run("test -x package/dist/engine/shortcuts/plugins/pulumi-resource-pulumi-nodejs");
  expect(await project.run("pulumi-tmpl init")).not.toContain("created");
});
