// What tmpl and mkdot do with the same repositories and command lines.
import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { Desk } from "./support.js";

test("hidden files that a wildcard passes over are named, and --delete leaves them", () => {
  const sources = { "c/s/a": "a", "c/s/.htaccess": "", "c/s/.d/b": "", "c/s/.taken": "t" };
  const desk = new Desk({
    "c/tmpl.yaml": 'files: [{dst: "s/**/*"}, {dst: s/.taken}]',
    ...sources,
    ...{ "out/s/.htaccess": "old", "out/s/.d/b": "old", "out/s/.stray": "" },
  });
  expect(desk.run("tmpl c -o out --delete").stderr).toContain("passes over the hidden s/.d/b, s/.htaccess. ");
  expect(desk.tree()).toEqual({ "s/a": "a", "s/.taken": "t", "s/.htaccess": "old", "s/.d/b": "old" });
});

test("--exclude leaves a generated path alone, in a purged folder too, and after an earlier render", () => {
  const files = "[{dst: a}, {dst: b}, {dst: d/e, src: a}, {folder: p, purge: true}, {dst: p/a, src: a}]";
  const desk = new Desk({ "c/tmpl.yaml": `files: ${files}`, "c/a": "{{ env('V') }}", "c/b": "{{ env('V') }}" });
  for (const [V, flags] of [
    ["1", ""],
    ["2", " --exclude a d/"],
    ["3", " --delete --exclude a d"],
  ]) {
    desk.env = { V };
    expect(desk.run(`tmpl c -o out${flags}`).status).toBe(0);
    expect(desk.tree()).toEqual({ a: "1", b: V, "d/e": "1", "p/a": "1" });
  }
});

test("mkdot takes mkdot.yaml, prints nothing for print(), and has no keys lib and include", () => {
  const desk = new Desk({
    "c/tmpl.yaml": "files: []",
    "c/mkdot.yaml": "lib: /usr/lib\ninclude: [stdio.h]\ntemplates: [{file: t}]",
    "c/t": 'a{{ print(message="hi") }}b {{ lib }} {{ include }}',
  });
  expect(desk.run("mkdot c -o out").status).toBe(0);
  expect(desk.tree()).toEqual({ t: "ab /usr/lib ['stdio.h']" });
});

test("a mode that names nobody obeys a umask of 022", () => {
  const desk = new Desk({ "tmpl.yaml": 'files: [{dst: a, chmod: "=rw"}, {dst: b, src: a, chmod: "+w"}]', a: "" });
  desk.run("tmpl . -o out");
  expect(["out/a", "out/b"].map((name) => statSync(desk.path(name)).mode & 0o777)).toEqual([0o644, 0o644]);
});
