import { execFileSync } from "node:child_process";
import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PathFinder } from "../../provider/config/expressions.js";
import { makeFolder, named } from "../support/folders.js";

const find = (expression: string, folder: string): string[] =>
  new PathFinder().find(expression, folder).map(({ name }) => name);

test("wildcards match the files that bash's do", () => {
  const folder = makeFolder(
    named(
      ...["a.conf", "B.conf", ".hidden.conf", "é x.conf", "(1).conf", "{a,b}.txt", "!x", "+y", "a|b", "c.conf/inside"],
      ...[
        "d/a.conf",
        "d/.x/a.conf",
        "d/e/a1.conf",
        "d/e/.rc",
        "d/e/f/b2.conf",
        ".config/app/rc",
        "p (1)/x",
        "node_modules/m",
      ],
    ),
  );
  symlinkSync("a.conf", join(folder, "link.conf"));
  const patterns = [
    ...[
      "*",
      "*.conf",
      ".*",
      "**",
      "**/*.conf",
      "d/**",
      "d/**/*",
      "d/*/*",
      "*/a.conf",
      "**/.rc",
      ".config/**",
      "d/.x/*",
    ],
    ...[
      "d/e/a?.*",
      "[aB].*",
      "[!a]*.conf",
      "(*",
      "{a,b}*",
      "!*",
      "+*",
      "a|*",
      "p (1)/*",
      "./d/*",
      "d/../*.txt",
      "a**f",
    ],
    ...["[[:upper:]]*", "[a-c]*", "[]a]*", "*[", "**/e/**/*2*", "none/*", "d/*/", `${folder}/d/*`],
  ];
  const script =
    'shopt -s globstar nullglob; IFS=; for p; do for f in $p; do [ -f "$f" ] && echo "$f"; done; echo /; done';
  const listed = execFileSync("bash", ["-c", script, "bash", ...patterns], { cwd: folder, encoding: "utf8" });
  const expected = listed.split(/^\/\n/m).map((names) => names.split("\n").filter(Boolean).sort());
  expect(Object.fromEntries(patterns.map((pattern) => [pattern, find(pattern, folder)]))).toEqual(
    Object.fromEntries(patterns.map((pattern, index) => [pattern, expected[index]])),
  );
});

test("a wildcard follows a linked folder, and goes round a circle of links once", () => {
  const folder = makeFolder(named("real/a", "top/b"));
  symlinkSync("../real", join(folder, "top/linked"));
  symlinkSync(".", join(folder, "real/loop"));
  expect(find("top/**", folder)).toEqual(["top/b", "top/linked/a"]);
  expect(find("real/**", folder)).toEqual(["real/a", "real/loop/a"]);
});

test("a link inside a linked folder is followed, whatever its target is called", () => {
  const folder = makeFolder(named("real/a", "real2/b", "top/c"));
  symlinkSync("../real", join(folder, "top/linked"));
  symlinkSync("../real2", join(folder, "real/more"));
  expect(find("top/**", folder)).toEqual(["top/c", "top/linked/a", "top/linked/more/b"]);
});

test.each([
  ["nowhere", "it is a link to nowhere, which does not exist."],
  ["link", "it is a link to link: too many symbolic links"],
])("a link to %s is an error for just the patterns that reach it", (target, reason) => {
  const folder = makeFolder(named("d/a.conf"));
  symlinkSync(target, join(folder, "d/link"));
  symlinkSync(target, join(folder, ".hidden"));
  for (const pattern of ["d/*", "*/link", "d/link/*", "d/link/deeper/*", "d/*/a", "**/*.conf", "d/link"]) {
    expect(() => find(pattern, folder), pattern).toThrow(`${folder}/d/link: cannot be read: ${reason}`);
  }
  expect(find("*/*.conf", folder)).toEqual(["d/a.conf"]);
});

test("a file whose name is not UTF-8 is not passed over", () => {
  const folder = makeFolder();
  writeFileSync(Buffer.from(`${folder}/caf\u00e9`, "latin1"), "");
  expect(() => find("*", folder)).toThrow("its name is not UTF-8");
});

test.each([
  ["f[1-3]", ["f1", "f2", "f3"]],
  ["f[08-10]", ["f08", "f09", "f10"]],
  ["f[9-10]", ["f9", "f10"]],
  ["[b,a].x", ["b.x", "a.x"]],
  ["f[,1]", ["f", "f1"]],
  ["[b,a]/[1-2]", ["b/1", "b/2", "a/1", "a/2"]],
  ["[a,b,none]/*", ["a/1", "b/2"]],
  ["[id].tsx", ["[id].tsx"]],
  ["*.d/**", ["a.d", "b.d/c"]],
  ["[id]/*", ["[id]/a", "i/a"]],
])("%s names %j", (expression, names) => {
  expect(find(expression, makeFolder(named("other", ...names)))).toEqual(names);
});

test.each([
  ["f[1-3]", /f2 does not exist.* 1 more of/],
  ["ngnix.conf", /does not exist. Did you mean "nginx.conf"\?/],
  ["cafe\u0301", /accents are composed differently/],
  ["d", /d is a folder.*\/\*\*/],
  ["f[3-1]", /runs backwards/],
  ["f[1-99999999999999999999]", /more than 10000 paths/],
  ["[1-200]/[1-200]", /more than 10000 paths/],
])("%s is refused", (expression, message) => {
  expect(() => find(expression, makeFolder(named("f1", "nginx.conf", "caf\u00e9", "d/x")))).toThrow(message);
});
