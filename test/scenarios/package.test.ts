import { existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { execa } from "execa";
import { expect, inject, test } from "vitest";
import { makeFolder } from "../support/folders.js";
import { CHECKOUT } from "./support/install.js";
import { Folder, program } from "./support/project.js";

const SDK = require("@pulumi/pulumi/package.json").version;
const NPM = ["--ignore-scripts", "--prefer-offline"];

function tarball() {
  return join(
    inject("installed"),
    readdirSync(inject("installed")).find((name) => name.endsWith(".tgz")),
  );
}

/** A folder with these dependencies declared, below which no other installation is in reach. */
function emptyPlace(dependencies = {}) {
  return makeFolder({ "package.json": JSON.stringify({ private: true, dependencies }) });
}

/** Deploys a file from an ES module with the real engine, and renders from CommonJS. */
async function expectWorking(installed: string) {
  const project = new Folder(
    {
      "Pulumi.yaml": "name: app\nruntime: { name: nodejs, options: { typescript: false } }\nmain: index.mjs\n",
      "package.json": '{ "type": "module" }',
      "index.mjs": `import { File } from "pulumi-tmpl";
        import { Environment } from "pulumi-tmpl/jinja";
        const node = new Environment().fromString("{{ [version] }}").render({ version: process.versions.node });
        new File("file", { connection: "local", path: "~/file", inline: "{{ 4 / 2 }} {{ node }}", vars: { node } });`,
      "check.cjs": `const { Template } = require("pulumi-tmpl/jinja");
        console.log(typeof Template, Object.keys(require("pulumi-tmpl")).sort().join());`,
    },
    { installed },
  );
  expect(await project.run("node check.cjs")).toBe("function Absent,File,FileSet,Fleet,Folder,Link");
  await project.run("pulumi stack init dev");
  await project.up();
  return project;
}

test("publint and arethetypeswrong find nothing in the tarball", async () => {
  const options = { cwd: CHECKOUT, preferLocal: true, reject: false, all: true };
  const linted = await execa("publint", ["run", "--strict", tarball()], options);
  expect(linted.exitCode, linted.all).toBe(0);
  const typed = await execa("attw", ["--no-definitely-typed", tarball()], options);
  expect(typed.exitCode, typed.all).toBe(0);
});

test("the tarball works on a current Node with the newest SDK, and a failed canary is no stack trace with SDK 3.259", async () => {
  const node = `node-${process.platform}-${process.arch}`;
  const place = emptyPlace({ "pulumi-tmpl": `file:${tarball()}`, "@pulumi/pulumi": "latest", [node]: "24" });
  await execa("npm", ["install", "--ignore-scripts"], { cwd: place });
  const project = await expectWorking(place);
  expect(project.read(".home/file")).toMatch(/^2\.0 \['24\./);

  const other = new Folder(
    { "tmpl.yaml": "files: [{ dst: a, src: a.j2 }]", "a.j2": "{{ 1 + 1 }}" },
    { installed: place },
  );
  await other.run("pulumi-tmpl up . -y");
  expect(other.read(".home/a")).toBe("2");
  await other.run("pulumi-tmpl rollback . -y");
  expect(existsSync(other.path(".home/a"))).toBe(false);

  // This version of the SDK rejects the outputs of a resource that failed.
  await execa("npm", ["install", ...NPM, "@pulumi/pulumi@3.259"], { cwd: place });
  const hosts = '{ canary: { connection: "local" }, rest: { connection: "local" } }';
  const staged = new Folder(
    {
      ...program(`new tmpl.Fleet("site", { config: "config", hosts: ${hosts}, rollout: { canary: 1 } });`),
      "config/canary.yaml":
        'files: [{ dst: a, src: t, validate: "false %s" }, { dst: b, src: t, validate: "false %s" }]',
      "config/rest.yaml": "files: [{ dst: c, src: t }]",
      "config/t": "text",
    },
    { installed: place },
  );
  await staged.run("pulumi stack init dev");
  const output = await staged.up("--continue-on-error", "fails");
  expect(output).toContain("validate failed");
  expect(output).not.toMatch(/^\s+at .*:\d+|unhandled/im);
  expect(existsSync(staged.path(".home/c"))).toBe(false);
});

test("the tarball works under pnpm", async () => {
  const place = emptyPlace({ "pulumi-tmpl": `file:${tarball()}`, "@pulumi/pulumi": SDK });
  const store = ["--store-dir", join(place, "store"), "--cache-dir", join(place, "cache")];
  await execa("pnpm", ["install", "--ignore-scripts", ...store], { cwd: place, preferLocal: true, localDir: CHECKOUT });
  expect((await expectWorking(place)).read(".home/file")).toBe(`2.0 ['${process.versions.node}']`);
});

// npm installs every tool of ours and compiles again, which takes minutes.
test.runIf(process.env.EVERY)("the package builds itself when it is installed from a git URL", async () => {
  const place = emptyPlace({ "pulumi-tmpl": `git+file://${CHECKOUT}`, "@pulumi/pulumi": SDK });
  await execa("npm", ["install", "--prefer-offline"], { cwd: place });
  expect((await expectWorking(place)).read(".home/file")).toBe(`2.0 ['${process.versions.node}']`);
});

test("installed globally, the command deploys from a folder with no modules, and init makes a working project", async () => {
  const prefix = emptyPlace();
  await execa("npm", ["install", "--global", "--prefix", prefix, ...NPM, tarball(), `@pulumi/pulumi@${SDK}`]);
  const project = new Folder({}, { installed: emptyPlace() });
  project.env.PATH = [join(prefix, "bin"), process.env.PATH].join(delimiter);

  expect(await project.run("pulumi-tmpl init")).toContain("npm install");
  await project.run("pulumi-tmpl up -y");
  expect(project.read(".home/pulumi-tmpl-hello.txt")).toMatch(/^Hello from \S+\.\n$/);

  await execa("npm", ["install", "--prefer-offline"], { cwd: project.root });
  project.edit("config/tmpl.yaml", "Hello", "Welcome");
  project.env.PULUMI_CONFIG_PASSPHRASE = "test";
  await project.run(`pulumi login file://${project.root}`);
  await project.run("pulumi stack init localhost");
  await project.up();
  expect(project.read(".home/pulumi-tmpl-hello.txt")).toContain("Welcome");
});
