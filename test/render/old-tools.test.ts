// Repositories that were written for tmpl, our forerunner, give what they give there.
import { expect, test } from "vitest";
import { named } from "../support/folders.js";
import { Site, siteOf, siteWith } from "./support.js";

test("lists and ranges keep their written order, and only wildcards are sorted", async () => {
  const includes = Object.fromEntries(["default", "arch", "9", "10"].map((name) => [`${name}.yaml`, `v: [${name}]`]));
  const libraries = { "z.cjs": "exports.f = () => 'z'", "a.cjs": "exports.f = () => 'a'" };
  const yaml = 'include: ["[default,arch].yaml", "[9-10].yaml"]\nlib: ["[z,a].cjs"]';
  expect(await siteOf("{{ v }} {{ f() }}", yaml, { ...includes, ...libraries }).text()).toBe(
    "['default', 'arch', 9, 10] a",
  );
  const site = siteWith(['dst: "[z,a]/*"'], named("a/1", "z/2", "z/1"));
  expect(Object.values(await site.texts())).toEqual(["z/1", "z/2", "a/1"]);
});

test("require finds keys with dots and members of lists", async () => {
  const yaml = "sites: {example.com: {port: 1}}\nroles: [web, a.b]";
  const names = '"sites.example.com", "sites.example.com.port", "roles.web", "roles.a.b", "roles.0"';
  expect(await siteOf(`{{ require(${names}) }}ok`, yaml).text()).toBe("ok");
  const { message } = await siteOf('{{ require("sites.example", "roles.db") }}', yaml).failure();
  expect(message).toContain("not defined: 'sites.example', 'roles.db'");
});

test("functions take tmpl's keywords beside ours", async () => {
  const calls = ["file_ext", "file_name", "path_basename", "path_dirname"].map((name) => `${name}(path="d/a.b")`);
  calls.push('file_ext(p="a.c")', 'get(variable="v")', 'parse_yaml(yaml_str="2")');
  expect(await siteOf(`{{ [${calls}] | join(" ") }}`, "v: 1").text()).toBe("b a a.b d c 1 2");
});

test("empty settings are unset, 0 is false, and a list's empty item need name no file", async () => {
  const site = siteWith(['dst: "f[a,].txt", chmod: "", chown: "", symlink: "", translate: 0'], { "fa.txt": "{{ x }}" });
  expect(await site.entries()).toEqual(
    [{ path: "~/fa.txt", content: "{{ x }}" }].map((one) => expect.objectContaining(one)),
  );
});

test("a templates that names no source is a variable in a tmpl.yaml, but a mistake in any other", async () => {
  const yaml = "templates: [{file: x.html}]";
  expect(await siteOf("{{ templates[0].file }}", yaml).texts()).toEqual({ "~/t": "x.html" });
  const other = new Site({ "web1.yaml": `${yaml}\nfiles: [{dst: t}]`, t: "" });
  expect((await other.failure()).message).toContain("x.html does not exist");
});

// The results are those of Jinja2 with the same functions as its globals.
const PYTHON_CASES = [
  ["{{ count('abb') }} {{ count('abb').most_common(1) }}", "Counter({'b': 2, 'a': 1}) [('b', 2)]"],
  [
    "{% set c = count('ab') %}{{ c.z }} {{ c['z'] }} {{ c.update('aa') }} {{ c | tojson }}",
    '0 0 None {"a": 3, "b": 1}',
  ],
  [
    "{{ count('ab') + count('b') }} {{ count('a') is mapping }} {{ kind(count('a')) }}",
    "Counter({'b': 2, 'a': 1}) True Counter",
  ],
  [
    "{% set d = lists() %}{% for k in 'aba' %}{% do d[k].append(1) %}{% endfor %}{{ d | dictsort }}",
    "[('a', [1, 1]), ('b', [1])]",
  ],
  ["{{ '{x}'.format_map(lists()) }} {{ lists().get('x') }} {{ 'x' in lists() }}", "[] None False"],
  ["{% set o = ordered() %}{% do o.move_to_end('a') %}{% for k, v in o.items() %}{{ k }}{{ v }}{% endfor %}", "b2a1"],
  ["{{ html() | e }}", "<b>"],
];

test("a Python library's objects keep their behaviour", async () => {
  const library = `import collections as c
def count(items): return c.Counter(items)
def lists(): return c.defaultdict(list)
def ordered(): return c.OrderedDict(a=1, b=2)
def kind(value): return type(value).__name__
def html(): return type("Html", (), {"__html__": lambda self: "<b>"})()`;
  const site = siteOf(PYTHON_CASES.map(([template]) => template).join("|"), "lib: [l.py]", { "l.py": library });
  expect((await site.text()).split("|")).toEqual(PYTHON_CASES.map(([, expected]) => expected));
});
