import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith } from "./support.js";

const TASKS = "- apt: name=x\n- file: path=/etc/x state=directory\n  become: true\n";

test("import names what stays, and as JSON also what converts", async () => {
  const { run } = folderWith({ "roles/a/tasks/main.yml": TASKS });
  const { all } = await run("import", "roles/a");
  expect(all).toMatch(
    /roles\/a\/tasks\/main.yml:1 +apt +the module apt is not imported\n\ncreated +roles\/a\/tmpl.yaml/,
  );
  expect(all).toContain("--sudo");
  const file = "roles/a/tasks/main.yml";
  expect(JSON.parse((await run("import", "a", "--json")).stdout)).toMatchObject({
    converted: [{ file, line: 2, module: "file" }],
    left: [{ file, line: 1, module: "apt", reason: expect.any(String) }],
    kept: ["roles/a/tmpl.yaml"],
  });
});

test("import writes nothing if one tmpl.yaml is in the way, or one file is broken", async () => {
  const { run, read, cwd } = folderWith({
    "a/tasks/main.yml": TASKS,
    "b/tasks/main.yml": TASKS,
    "b/tmpl.yaml": "# mine",
    "c/tasks/main.yml": "- a: [\n",
  });
  expect(await run("import", "a", "b")).toMatchObject({
    exitCode: 9,
    stderr: expect.stringContaining("b/tmpl.yaml exists"),
  });
  expect(await run("import", "a", "c")).toMatchObject({
    exitCode: 3,
    stderr: expect.stringContaining("c/tasks/main.yml:"),
  });
  expect([existsSync(`${cwd}/a/tmpl.yaml`), read("b/tmpl.yaml")]).toEqual([false, "# mine"]);
});
