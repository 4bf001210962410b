import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Desk } from "./support.js";

test("the code cache is used only in a private folder, and a damaged one is replaced", () => {
  const desk = new Desk({ "tmpl.yaml": "a: 1" });
  desk.env = { TMPDIR: desk.folder };
  const works = (): void => expect(desk.run("tmpl . --stdin", "{{ a }}").stdout).toBe("1\n");
  works();
  const folder = desk.path(`pulumi-tmpl-code-${process.geteuid?.()}`);
  const file = `${folder}/${process.version}-${process.arch}-command`;

  writeFileSync(file, "damaged");
  chmodSync(folder, 0o777);
  works();
  expect(readFileSync(file, "latin1")).toBe("damaged");
  chmodSync(folder, 0o700);
  works();
  expect(readFileSync(file, "latin1")).toContain("/dist/render/");
});

test("a compiled template is kept for the same text and options only, and never for a secret entry", () => {
  const files = "files: [{dst: a, src: a.j2}, {dst: b, src: b.j2, secret: true}]";
  const desk = new Desk({ "tmpl.yaml": files, "a.j2": "{% if 1 %}\nopen{% endif %}", "b.j2": "s3cr3t" });
  desk.env = { TMPDIR: desk.folder };
  const render = (flags = ""): string => {
    desk.run(`tmpl . -o out ${flags}`.trim());
    return readFileSync(desk.path("out/a"), "utf8");
  };
  expect([render(), render(), render("--dont-trim-blocks")]).toEqual(["open", "open", "\nopen"]);
  writeFileSync(desk.path("a.j2"), "{% if 1 %}\nnext{% endif %}");
  expect(render()).toBe("next");

  const folder = desk.path(`pulumi-tmpl-code-${process.geteuid?.()}`);
  const kept = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".cache"));
  expect(kept.map((name) => readFileSync(`${folder}/${name}`, "utf8"))).toEqual([expect.stringContaining("next")]);
});
