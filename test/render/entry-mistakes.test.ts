import { expect, test } from "vitest";
import { siteWith } from "./support.js";

const yaml = "word: text\nnothing:\nmode: 0644\nlist: [a]\n";

test.each([
  ["folder: a, owner: x", '2:17: unknown key "owner". Did you mean "chown"?'],
  ["folder: a, mode: x", '2:17: unknown key "mode". Did you mean "chmod"?'],
  ["folder: a, dest: x", '2:17: unknown key "dest". Did you mean "folder"?'],
  ["folder: a, state: absent", '2:17: unknown key "state". The first key gives the state'],
  ["folder: a, prge: true, when: false", '2:17: unknown key "prge". Did you mean "purge"?'],
  ["link: a, to: b, src: c", '2:22: unknown key "src". Did you mean "to"?'],
  ["absent: a, port: 80", 'A variable goes under "vars".'],
  ["folder: a, absent: b", 'this is a "folder" already'],
  ["flder: a", '2:5: the entry needs "dst", "file", "folder", "link" or "absent". Did you mean "folder" for "flder"?'],
  ["file: a", '2:5: a "file" needs either "src" or "content".'],
  ["file: a, src: t, content: x", "not both"],
  ["file: a, content: { a: 1 }", '"content" must be text'],
  ["file: a, src: tt", '2:20: tt does not exist. Did you mean "t"?'],
  ['file: a, src: "*"', "with no wildcard"],
  ["file: a, src: .", "is not a regular file"],
  ["folder: a, src: t", "t is not a folder"],
  ["file: a/, src: t", '2:12: "file" is "a/", which is a folder'],
  ["file: ~anna/a, src: t", "only ~/ names a home"],
  ["absent: /", "cannot be /"],
  ["absent: ", '"absent" must be a path'],
  ["link: a", 'needs "to"'],
  ["folder: a, keep: [b]", '"keep" does nothing without "purge"'],
  ["folder: a, purge: true, keep: [/b]", '"keep" must be relative to the folder'],
  ["folder: a, service: web", 'deploy.services has no "web"'],
  ["folder: a, chmod: 999, when: 1 > 2", '2:24: "chmod" must be a mode'],
  ['folder: a, chmod: "{{ word }}"', '2:24: "chmod" must be a mode'],
  ['folder: a, chmod: "{{ mode }}"', '"chmod" gives a number, which cannot tell 0644 from 420'],
  ['folder: a, purge: "{{ word }}"', '"purge" must be true or false'],
  ['folder: "a/{{ wrod }}"', "2:14: 'wrod' is undefined; did you mean 'word'?"],
  ['folder: "a/{{ nothing }}"', "2:14: a part of it is None"],
  ['folder: "a/{{ list }}"', "2:14: a part of it is a list or a map"],
  ['folder: "{{ list }}"', '"folder" must be a path'],
  ['folder: "{{ word }"', "2:14: unexpected '}'"],
  ["folder: a, when: word", '2:23: "when" must give true or false, not text.'],
  ["folder: a, when: [true, list]", '2:30: "when" must give true or false, not a list.'],
  ["folder: a, when: 1", '"when" must be an expression'],
  ["folder: a, when: ", '"when" must be an expression'],
  ["folder: a, when: not wrod", "'wrod' is undefined"],
  ["folder: a, when: \"word == '{{ word }}'\"", "Leave out the {{ }}"],
  ["folder: a, loop: list", '2:23: "loop" must be a list or a map, not text. To name a variable, write "{{ NAME }}".'],
  ['folder: a, loop: "{{ word }}"', '2:23: "loop" must give a list or a map, not text.'],
  ['folder: a, loop: "{{ nothing }}"', "not None"],
  ['folder: a, loop: "{{ wrod }}", when: item is defined', "'wrod' is undefined"],
  ["folder: a, loop: [1], as: a b", '"as" must be the name of a variable'],
  ['folder: "{{ a }}", vars: { a: "{{ b }}", b: "{{ a }}" }', '"a" depends on itself: a -> b -> a'],
  ['file: a, content: "{{ a }}", vars: { a: "{{ 1 / 0 }}" }', "2:46: division by zero"],
  ['file: a, content: "x\\n{{ 1 / 0 }}"', "2:24: division by zero"],
  ['file: "{{ item.a }}", src: t, loop: [{ a: 1 }, {}, {}]', "2:12: item 2: 'dict object' has no attribute 'a'"],
  ["file: a, src: t, loop: [1, 2]", "2:12: item 2: the file ~/a collides with the file of tmpl.yaml:2:12 (item 1)."],
  ['folder: a, chmod: "{{ item }}", loop: [a+r, a+w]', "only with the same settings"],
  ["file: a, src: t, symlink: a", "the link ~/a collides"],
  ["file: a, src: t, encoding: klingon", '"encoding" must be utf-8'],
  ["file: a, src: t, encoding: ascii, translate: false", '"encoding" cannot be had'],
  [
    'file: a, content: "a\\n€", encoding: latin-1',
    "~/a cannot be written as latin-1, which lacks U+20AC, in its line 2.",
  ],
])("%s: %s", async (entry, message) => {
  const mistakes = await siteWith([entry], { t: "" }, yaml).mistakes();
  expect(mistakes).toEqual([expect.stringContaining(message)]);
  expect(mistakes[0]).toMatch(/^tmpl.yaml:2:\d+: /);
});

test.each(["file: a, content: x", "link: a, to: x", "absent: a", "dst: a, src: t"])(
  "nothing can be below %s",
  async (entry) => {
    expect(await siteWith([entry, "folder: a/b/c"], { t: "" }).mistakes()).toEqual([
      expect.stringMatching(/^tmpl.yaml:3:14: ~\/a\/b\/c needs a folder where tmpl.yaml:2:/),
    ]);
  },
);

test("mistakes of every stage are reported together", async () => {
  const site = siteWith(
    [
      "folder: a, owner: x",
      "absent: b, when: word",
      'absent: c, loop: "{{ word }}"',
      "folder: /etc, purge: true",
      "dst: t",
      "link: t, to: x",
      "dst: gone",
    ],
    { t: "{{ 1 + }}" },
    yaml,
  );
  const places = (await site.mistakes()).map((line) => line.split(":", 2).join(":"));
  expect(places.sort()).toEqual(["t:1", ...[2, 3, 4, 5, 7, 8].map((line) => `tmpl.yaml:${line}`)]);
});

test("a long loop does not bury the other mistakes", async () => {
  const loop = 'loop: "{{ range(500) }}"';
  const site = siteWith([`file: a, content: "", ${loop}`, `file: "b{{ item }}", src: "{{ item }}", ${loop}`]);
  expect(await site.mistakes()).toHaveLength(21);
});

test("a path in the delimiters of the templates is refused", async () => {
  const site = siteWith(['folder: "<< a >>"'], {}, 'jinja: { variable_start_string: "<<", variable_end_string: ">>" }');
  expect(await site.mistakes()).toEqual([expect.stringContaining('"folder" is written with {{ }}')]);
});
