import { statSync, symlinkSync } from "node:fs";
import { homedir } from "node:os";
import { expect, test } from "vitest";
import { checkDeletable } from "../../../provider/fleet/local/strays.js";
import { writeFiles } from "../../support/folders.js";
import { Desk } from "./support.js";

const repository = {
  "conf/tmpl.yaml": "port: 80\nfiles:\n  - {dst: a, chmod: 600, chown: '12:34', symlink: links/a}\n  - {dst: d/b}",
  "conf/a": "one\nport {{ port }}\n\n",
  "conf/d/b": "b",
};
const withPort = (port: number): Record<string, string> => ({
  "conf/tmpl.yaml": repository["conf/tmpl.yaml"].replace("80", `${port}`),
});

test("a render writes, previews a change, touches only what changed, and is reverted step by step", () => {
  const desk = new Desk({ ...repository, "out/a": "original" });
  const first = desk.run("pulumi-tmpl render conf -o out");
  expect(first).toMatchObject({ status: 0, stderr: "Using conf/tmpl.yaml\n" });
  expect(first.stdout).toContain("+ created out/d/b\n");
  const written = { a: "one\nport 80\n", "d/b": "b", "links/a": `-> ${desk.path("out/a")}` };
  expect(desk.tree()).toEqual(written);
  expect(statSync(desk.path("out/a"))).toMatchObject({ mode: 0o100600, uid: 12, gid: 34 });

  writeFiles(desk.folder, withPort(81));
  expect(desk.run("tmpl conf -o out -d -r false")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("  @@ -1,2 +1,2 @@\n   one\n  -port 80\n  +port 81\n"),
  });
  expect(desk.tree()).toEqual(written);

  const { ino, mtimeMs } = statSync(desk.path("out/d/b"));
  expect(desk.run("tmpl conf -o out").stdout).toBe("~ updated out/a\nout  1 updated, 2 unchanged\n");
  expect(statSync(desk.path("out/d/b"))).toMatchObject({ ino, mtimeMs });
  expect(desk.run("tmpl conf -o out").stdout).toContain("up to date");

  writeFiles(desk.folder, { "conf/tmpl.yaml": "broken: [" });
  expect(desk.run("tmpl conf -o out --revert").status).toBe(0);
  expect(desk.tree()).toEqual(written);
  expect(desk.run("tmpl -o out --revert").status).toBe(0);
  expect(desk.tree()).toEqual({ a: "original" });
  expect(desk.run("tmpl -o out --revert")).toMatchObject({ status: 1, stderr: expect.stringContaining("no render") });
});

test("steps can be skipped, and with no backup there is nothing to revert", () => {
  const desk = new Desk({ ...repository, "out/a": "original" });
  const flags = "--no-chmod --no-chown --no-symlinks --no-backup -w unused --rsync-executable unused";
  expect(desk.run(`tmpl conf -o out ${flags}`).status).toBe(0);
  expect(statSync(desk.path("out/a"))).toMatchObject({ mode: 0o100644, uid: process.getuid?.() });
  expect(desk.run("tmpl conf -o out --revert").status).not.toBe(0);
  expect(desk.tree()).toEqual({ a: "one\nport 80\n", "d/b": "b" });
});

test("a link replaces a link, but never a file", () => {
  const desk = new Desk({ ...repository, "out/links/other": "x", "two/links/a": "mine" });
  symlinkSync("other", desk.path("out/links/a"));
  expect(desk.run("tmpl conf -o out").status).toBe(0);
  expect(desk.tree()["links/a"]).toBe(`-> ${desk.path("out/a")}`);
  expect(desk.run("tmpl conf -o two").status).toBe(10);
  expect(desk.tree("two")).toEqual({ "links/a": "mine" });
});

test("mkdot writes to ~/.config as another host, runs a command, and restores a backup folder", () => {
  const desk = new Desk({
    "conf/work.yaml": "templates: [{file: app/rc, link: ~/.rc}]",
    "templates/app/rc": "{{ hostname }} {{ fqdn }} {{ output_directory }}",
    "backup/app/rc": "old",
  });
  const result = desk.run(["mkdot", "conf", "templates", "--fqdn", "work-1.example.org", "-r", "cat ~/.rc; exit 3"]);
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("--run failed: it exited with 3") });
  expect(result.stdout).toMatch(/work-1 work-1.example.org home\/.config$/);
  expect(desk.run("mkdot conf templates --fqdn work --revert backup").status).toBe(0);
  expect(desk.tree("home/.config")).toEqual({ "app/rc": "old" });
});

test("--delete lists and removes the rest, spares what is excluded, and can be reverted", () => {
  const strays = { "out/stray": "1", "out/d/stray": "2", "out/old/deep/x": "3" };
  const spared = { "out/keep/x": "", "out/mixed/app.log": "", "out/d/[x]": "", "elsewhere/x": "" };
  const desk = new Desk({ ...repository, ...strays, ...spared, "out/mixed/y": "4" });
  symlinkSync(desk.path("elsewhere"), desk.path("out/pointer"));
  const before = desk.tree();
  const line = `tmpl conf -o out --no-symlinks -f out/log --delete --exclude keep/ *.log ${desk.path("out/d/[x]")}`;
  const removed = (output: string): string[] =>
    [...output.matchAll(/^- removed? out\/(.*)/gm)].map(([, name]) => name).sort();
  const names = ["d/stray", "mixed/y", "old", "old/deep", "old/deep/x", "pointer", "stray"];

  expect(removed(desk.run(`${line} -d`).stdout)).toEqual(names);
  expect(desk.tree()).toMatchObject(before);
  expect(removed(desk.run(line).stdout)).toEqual(names);
  expect(Object.keys(desk.tree()).sort()).toEqual(["a", "d/[x]", "d/b", "keep/x", "log", "mixed/app.log"]);
  expect(desk.tree("elsewhere")).toEqual({ x: "" });
  expect(desk.run("tmpl -o out --revert").status).toBe(0);
  expect(desk.tree()).toEqual({ ...before, log: expect.stringContaining("INFO removed") });
});

test("render makes every kind of entry, --delete looks into a declared folder, and a revert undoes both", () => {
  const entries =
    "[{ folder: conf, src: tree, purge: true }, { link: now, to: conf }, { absent: gone }, { folder: own }]";
  const theirs = { "out/conf/old/a": "1", "out/gone": "2", "out/own/stray": "3" };
  const desk = new Desk({ "conf/tmpl.yaml": `files: ${entries}`, "conf/tree/sub/a.j2": "{{ 1 + 1 }}", ...theirs });
  const before = desk.tree();
  expect(desk.run("tmpl conf -o out --delete").status).toBe(0);
  expect([desk.tree(), desk.tree("out/own")]).toEqual([{ "conf/sub/a": "2", now: "-> conf" }, {}]);
  expect(desk.run("tmpl -o out --revert").status).toBe(0);
  expect(desk.tree()).toEqual(before);
});

test("--journal keeps the record for a revert in that folder, which --delete spares", () => {
  const desk = new Desk({ "conf/tmpl.yaml": "files: [{ src: a, dst: a }]", "conf/a": "new", "out/a": "old" });
  for (const _ of [1, 2]) expect(desk.run("tmpl conf -o out --delete --journal out/kept").status).toBe(0);
  expect(desk.run("tmpl -o out --revert").stderr).toContain("the journal has no render");
  expect(desk.run("tmpl -o out --revert --journal out/kept").status).toBe(0);
  expect(desk.tree().a).toBe("old");
  expect(desk.run(["tmpl", "conf", "--journal", ""]).stderr).toContain("Give a folder");
  expect(desk.run("pulumi-tmpl diff conf --journal kept").stderr).toContain('Give a folder below "/" or "~/"');
});

test.each([
  ["-o link", /refuses to clear/],
  ["-o work", /would remove work\/conf\/.*, which the files are made from/],
])("--delete refuses %s", (flags, message) => {
  const desk = new Desk({ "work/conf/tmpl.yaml": "files: []", "home/precious": "" });
  symlinkSync("home", desk.path("link"));
  expect(desk.run(`tmpl work/conf --delete ${flags}`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect([desk.tree("home"), desk.tree("work")]).toEqual([{ precious: "" }, { "conf/tmpl.yaml": "files: []" }]);
});

test("the root, every home folder and what holds one count as too much to clear", () => {
  for (const folder of ["/", "/home", "/home/nobody-yet", homedir()])
    expect(() => checkDeletable(folder)).toThrow(/refuses/);
  expect(() => checkDeletable("/home/nobody-yet/.config")).not.toThrow();
});
