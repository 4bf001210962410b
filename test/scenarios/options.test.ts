// Pulumi's options mean the same to the command as to the engine.
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { Folder, filesAt, program } from "./support/project.js";

async function deployed(options: string) {
  const project = new Folder({
    ...program(`new tmpl.Fleet("site", { config: "config" }, ${options});`),
    "config/tmpl.yaml": filesAt("a", "b", "c"),
    "config/t": "one",
  });
  await project.run("pulumi stack init localhost");
  const output = await project.up();
  const run = (command, exitCode = 0) => project.run(`pulumi-tmpl ${command} config -y`, exitCode);
  return { project, output, run };
}

test("protect survives the command's update, reaches its new files, and stops a removal and a destroy", async () => {
  const { project, output, run } = await deployed("{ protect: true }");
  expect.soft(output, "which YAML file was used is no diagnostic").not.toMatch(/Diagnostics:.*Using/s);
  project.write({ "config/t": "two", "config/tmpl.yaml": filesAt("a", "b", "c", "new") });
  await run("up");
  expect(Object.values(project.resources()).map(({ protect }) => protect)).toEqual([true, true, true, true]);

  project.write({ "config/tmpl.yaml": filesAt("a") });
  expect(await run("up", 5)).toContain('" and 2 more are protected');
  expect(await run("destroy", 5)).toContain("protected");
  expect(await project.run("cat .home/a .home/b .home/c .home/new")).toBe("twotwotwotwo");
});

test("a file that retainOnDelete has kept is neither shown as removed nor removed, even once the option has gone", async () => {
  const { project, run } = await deployed("{ retainOnDelete: true }");
  project.write({ "config/tmpl.yaml": filesAt("a", "b") });
  await project.up();
  project.write({ "config/tmpl.yaml": filesAt("a") });
  expect(await run("up")).not.toContain("remove");

  project.edit("index.cjs", "retainOnDelete: true", "");
  project.write({ "config/t": "two" });
  await project.up();
  await run("rollback");
  await run("up");
  await run("destroy");
  expect(["a", "b", "c"].map((name) => existsSync(project.path(`.home/${name}`)))).toEqual([false, true, true]);
});

test("ignoreChanges is refused where it would do nothing", async () => {
  const project = new Folder(
    program(
      'new tmpl.File("a", { connection: "local", path: "~/a", content: "one" }, { ignoreChanges: ["content"] });',
    ),
  );
  await project.run("pulumi stack init dev");
  expect(await project.up("", "fails")).toContain('File "a": ignoreChanges can do nothing with "content"');
});

test("a saved plan holds for a rendered file that is too large for the state", async () => {
  const project = new Folder({
    ...program('new tmpl.Fleet("site", { config: "config" });'),
    "config/tmpl.yaml": filesAt("large"),
    "config/t": "{{ 'x' * 70000 }}",
  });
  project.env.PULUMI_EXPERIMENTAL = "true";
  await project.run("pulumi stack init localhost");
  await project.run("pulumi preview --save-plan plan.json");
  await project.up("--plan plan.json");
  expect(project.read(".home/large")).toBe("x".repeat(70000));
});
