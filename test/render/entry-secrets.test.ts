import { expect, test } from "vitest";
import { Site, siteWith } from "./support.js";

const password = "hunter2";
const target = {
  vars: { users: [{ name: "anna", password }], pin: 4711 },
  secretVars: new Set(["users", "pin"]),
  secretValues: [password],
  lookUpSecret: (name: string) => (name === "key" ? "swordfish" : undefined),
};
const traces = /hunter2|swordfish|4711|HUNTER2|SWORDFISH/;

test.each([
  'absent: "{{ users[0].password | upper }}"',
  'absent: "a{{ pin }}"',
  "absent: \"{{ secret('key') | upper }}\"",
  'absent: "{{ item.password | upper }}", loop: "{{ users }}"',
  'absent: "{{ item.password | default(1) }}", loop: "{{ users }}"',
  "absent: \"{{ item }}\", loop: \"{{ users | map(attribute='password') | map('upper') }}\"",
  'absent: "{{ item.key }}", loop: "{{ {users[0].password | upper: 1} }}"',
  'absent: "{{ a }}", vars: { a: "{{ b[0] | upper }}", b: ["{{ secret(\'key\') }}"] }',
  "absent: \"{{ 'HUNTER2' | lower }}\"",
  'link: a, to: "{{ pin }}"',
  'folder: a, chown: "{{ pin }}"',
  'folder: a, purge: true, keep: ["{{ pin }}"]',
  'file: a, src: "{{ pin }}"',
  'file: a, content: "", symlink: "{{ pin }}"',
])("%s is refused", async (entry) => {
  const { message } = await siteWith([entry]).failure(target);
  expect(message).toMatch(/^tmpl.yaml:2:\d+: .*is made from a secret/);
  expect(message).not.toMatch(traces);
});

test("a name beside a password can be a path, and only the files that read a secret are secret", async () => {
  const site = siteWith([
    'file: "{{ item.name | upper }}", content: "{{ item.password | length }}", loop: "{{ users }}"',
    'file: "{{ item.name }}", content: "{{ item.key | length }}", loop: [{ name: b, key: "{{ secret(\'key\') }}" }, { name: c, key: x }]',
    'file: d, content: "{{ a }}", vars: { a: "{{ pin + 1 }}" }',
    'file: e, content: "", vars: { a: "{{ pin }}" }, when: pin > 1',
  ]);
  expect(await site.entries(target)).toEqual([
    { path: "~/ANNA", content: "7", secret: true },
    { path: "~/b", content: "9", secret: true },
    { path: "~/c", content: "1" },
    { path: "~/d", content: "4712", secret: true },
    { path: "~/e", content: "" },
  ]);
});

test.each([
  'absent: a, when: "{}[users[0].password | upper]"',
  'absent: a, when: "raise(item | upper)", loop: ["{{ secret(\'key\') }}"]',
  'absent: a, loop: "{{ raise(pin) }}"',
  'file: a, content: "{{ print(v) }}{{ raise(v) }}", vars: { v: "{{ users[0].password | upper }}" }',
  'file: a, content: "{{ v }}", vars: { v: "{{ raise(pin) }}" }',
  'file: a, content: "swordfish {{ 1 / 0 }}", secret: true',
  'file: a, content: "{{ pin }}\\u4711", encoding: ascii',
])("the failure of %s shows no secret", async (entry) => {
  const site = siteWith([entry]);
  const { message } = await site.failure(target);
  expect(message).toMatch(/^tmpl.yaml:2:/);
  expect([message, ...site.printed, ...site.warnings].join()).not.toMatch(traces);
});

test("a secret stays one through a role's arguments, and cannot choose an include", async () => {
  const role = { "r/tmpl.yaml": 'files: [{ file: a, content: "{{ n }}" }]' };
  const site = new Site({ "tmpl.yaml": 'include: [{ role: r, vars: { n: "{{ pin * 2 }}" } }]', ...role });
  expect(await site.entries(target)).toEqual([{ path: "~/a", content: "9422", secret: true }]);
  const { message } = await new Site({ "tmpl.yaml": 'files: []\ninclude: [{ vars: "{{ pin }}.yml" }]' }).failure(
    target,
  );
  expect(message).toMatch(/^tmpl.yaml:2:19: "vars" is made from a secret/);
});

test("a secret that a file leaves in an item or an argument goes no further unmarked", async () => {
  const site = new Site({
    "tmpl.yaml": 'l: [[]]\ninclude: [{ role: r, vars: { bag: "{{ [] }}" } }]',
    "r/tmpl.yaml": `files:
  - { file: a, content: "{% do item.append(pin) %}{% do bag.append(pin) %}", loop: "{{ l }}" }
  - { file: b, content: "{{ l }}" }
  - { file: c, content: "{{ bag }}" }`,
  });
  expect((await site.entries(target)).slice(1)).toEqual([
    { path: "~/b", content: "[[]]" },
    { path: "~/c", content: "[4711]", secret: true },
  ]);
});
