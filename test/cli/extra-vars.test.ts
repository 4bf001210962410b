import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readExtraVariables } from "../../provider/cli/extra-vars.js";
import { folderWith } from "./support.js";

test("render and diff take -e, and a loop's files come and go with it", async () => {
  const { cwd, run, read } = folderWith({
    "conf/tmpl.yaml": "names: [a, b]\ninclude: [{ role: r, when: \"'db' not in group_names\" }]",
    "conf/r/tmpl.yaml": 'files: [{ file: "{{ item }}", content: "{{ word }}", loop: "{{ names }}" }]',
  });
  await run("render", "conf", "-o", "out", "-e", "word=first", "-e", "word=0644");
  expect([read("out/a"), read("out/b")]).toEqual(["0644", "0644"]);
  expect((await run("diff", "conf", "-o", "out", "-e", "word=new")).stdout).toContain("+new");
  await run("render", "conf", "-o", "out", "--delete", "-e", '{"names": ["b"], "word": 1}');
  expect([existsSync(join(cwd, "out/a")), read("out/b")]).toEqual([false, "1"]);
});

test("-e does not repeat a malformed value, which may be a secret, and says that it sets no connection", () => {
  for (const text of ["hunter2", "a b=hunter2", "{hunter2", "@", ""]) {
    expect(() => readExtraVariables([text], () => {})).toThrow(/^-e takes NAME=VALUE[^2]*$/);
  }
  const warnings = [];
  const given = readExtraVariables(["ansible_host=a", "ansible_password=b", "ansible_os_family=c"], (_, text) =>
    warnings.push(text),
  );
  expect(given().map(({ values }) => values)).toEqual([{ ansible_host: "a" }, {}, { ansible_os_family: "c" }]);
  expect(warnings).toEqual([
    expect.stringContaining("ansible_host does not"),
    expect.stringContaining("ansible_password does not"),
  ]);
});
