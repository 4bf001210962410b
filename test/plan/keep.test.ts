import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { keepMatcher } from "../../provider/plan/keep.js";

const odd = [
  "a (1).txt",
  "a|b",
  "a@(b)",
  "a+(b)",
  "a!(b)",
  "{a,b}",
  'say "a"',
  "a$b",
  "^a",
  "!a",
  "c++",
  "a b",
  "a\nb",
];
const names = [...odd, "a", "b", "ab", "ba", ".a", "1.conf"];

test.each([...odd, "* (1).txt", "*(*)*", '*"a"', "*|*", "[!a]*", "*[!a]", "[0-9].conf", "[+(a]*", "?"])(
  "keep: %j spares all that sh matches, at any depth",
  (pattern) => {
    const script = 'pattern=$1; shift; for name; do case $name in $pattern) printf "%s\\0" "$name" ;; esac; done';
    const theirs = execFileSync("sh", ["-c", script, "sh", pattern, ...names], { encoding: "utf8" });
    const matched = theirs.split("\0").slice(0, -1);
    const isKept = keepMatcher({ keep: [pattern] });
    expect(matched).not.toEqual([]);
    expect(matched.filter((name) => !isKept(name) || !isKept(`d/${name}`))).toEqual([]);
  },
);

test.each([
  ["[!a]*", ["b", "d/b"], ["a", "ab", "d/ab"]],
  ["*.{pem,key}", ["a.pem", "d/a.key"], ["a.crt"]],
  ["d/* (1).txt", ["d/a (1).txt"], ["a (1).txt", "e/d/a (1).txt"]],
  ["dev-a\\x2db.mount", ["dev-a\\x2db.mount"], ["dev-b.mount"]],
])("keep: %j spares %j and not %j", (pattern, kept, others) => {
  expect([...kept, ...others].filter((name) => keepMatcher({ keep: [pattern] })(name))).toEqual(kept);
});
