import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { Documents } from "../../provider/config/documents.js";
import { TemplateCompiler } from "../../provider/jinja/compiler/templates.js";
import type { Files } from "../support/folders.js";
import { Site } from "./support.js";

const show = (text: string, name = "out"): string => `files: [{ file: ${name}, content: "${text}" }]\n`;

test("variables beat one another in the stated order", async () => {
  const levels = ["defaults", "yaml", "inventory", "vars", "arguments", "entry", "code", "extra"];
  const valuesOf = (level: string): Record<string, string> =>
    Object.fromEntries(levels.slice(levels.indexOf(level)).map((name) => [`v_${name}`, level]));
  const json = (level: string): string => JSON.stringify(valuesOf(level));
  const site = new Site({
    "tmpl.yaml": `include: [{ role: r, vars: ${json("arguments")} }, { vars: v.json }, { defaults: d.json }, y.json]`,
    "r/tmpl.yaml": `files: [{ file: a, content: "${levels.map((name) => `{{ v_${name} }}`).join(" ")}", vars: ${json("entry")} }]`,
    "d.json": json("defaults"),
    "y.json": json("yaml"),
    "v.json": json("vars"),
  });
  const extraVars = [{ values: valuesOf("extra"), placeOf: () => "-e" }];
  expect(await site.text({ vars: valuesOf("inventory"), codeVars: [valuesOf("code")], extraVars })).toBe(
    levels.join(" "),
  );
});

test.each(["defaults", "vars"])("in %s a later file replaces a key whole, and no key is ours", async (form) => {
  const site = new Site({
    "tmpl.yaml": `include: [{ ${form}: "[1-2].yml" }]\n${show("{{ map }} {{ list }} {{ lib }} {{ deploy }}")}`,
    "1.yml":
      "map: { a: 1 }\nlist: [1]\nlib: /usr/lib\nfiles: [{ dst: no }]\ninclude: [gone.yml]\njinja: { undefined: no }",
    "2.yml": "map: { b: 2 }\nlist: [2]\ndeploy: { services: 1 }",
  });
  expect(await site.texts()).toEqual({ "~/out": "{'b': 2} [2] /usr/lib {'services': 1}" });
});

test("a path merges in its place among the text includes, for the hosts that get it", async () => {
  const site = new Site({
    "tmpl.yaml": `include: [a.yml, { path: "{{ hostname }}.yml", when: extra }, { path: c.yml }]\nl: [own]\n${show("{{ l }}")}`,
    "a.yml": "l: [a]",
    "one.yml": "l: [one]\ninclude: [{ path: deep.yml, when: \"'one' in l\" }]\nfiles: [{ absent: x }]",
    "deep.yml": "l: [deep]",
    "c.yml": "l: [c]",
  });
  expect(await site.entries({ name: "one", vars: { extra: true } })).toEqual([
    { path: "~/out", content: "['own', 'a', 'one', 'deep', 'c']" },
    { kind: "absent", path: "~/x" },
  ]);
  expect(await site.entries({ name: "two", vars: { extra: false } })).toEqual([
    { path: "~/out", content: "['own', 'a', 'c']" },
  ]);
});

const nginx: Files = {
  "roles/web/tmpl.yaml": `include: [{ vars: "vars/{{ facts.system }}.yml" }]
deploy: { services: { web: { check: c, reload: r } } }
files:
  - { folder: "{{ root }}" }
  - { file: "{{ root }}/{{ name }}", src: site, service: web }
  - { dst: /srv/logo, src: logo, translate: false }
  - { file: /srv/note, src: note }`,
  "roles/web/defaults/main/1.yml": "name: default\nport: 1",
  "roles/web/defaults/main/more/2.yaml": "port: 80",
  "roles/web/defaults/main/README.md": "no: [yaml",
  "roles/web/vars/main.yml": "root: /nowhere",
  "roles/web/vars/Linux.yml": "root: /www",
  "roles/web/templates/site": '{{ port }} {% include "part" %} {% include "shared" %}',
  "roles/web/templates/part": "{{ role_name }}",
  "roles/web/files/site": "second",
  "roles/web/files/logo": "{{ logo }}",
  "roles/web/note": "{{ role_path.endswith('/roles/web') }}",
  part: "the base folder's",
  shared: "shared",
};

test("a role brings its variables, entries, includes and services, and can be used twice", async () => {
  const site = new Site({
    ...nginx,
    "tmpl.yaml": `include:
  - { role: roles/web }
  - { role: roles/web, vars: { name: shop, port: "{{ port + 1 }}" } }
  - { role: roles/gone, when: "'db' in group_names" }
deploy: { services: { web: { reload: own } } }
${show("{{ name }} {{ root }} {{ role_name is defined }}")}`,
  });
  expect(await site.entries()).toEqual([
    { path: "~/out", content: "default /www False" },
    { kind: "folder", path: "/www" },
    { path: "/www/default", content: "80 web shared", service: "web" },
    { path: "/srv/logo", content: "{{ logo }}" },
    { path: "/srv/note", content: "True" },
    { path: "/www/shop", content: "81 web shared", service: "web" },
  ]);
  expect((await site.repository.render(site.target())).services).toEqual({ web: { check: "c", reload: "own" } });
  expect(site.probes).toHaveLength(1);
});

test("each role keeps its own defaults, and passes arguments on to the roles that it includes", async () => {
  const site = new Site({
    "tmpl.yaml": `include: [{ role: a, vars: { given: 1 } }, { role: b }]\n${show("{{ port }}")}`,
    "a/tmpl.yaml": `include: [{ role: ../c, vars: { passed: "{{ port }}" } }]\n${show("{{ port }} {{ of_b }}", "a")}`,
    "a/defaults/main.yml": "port: a",
    "b/tmpl.yaml": show("{{ port }} {{ given is defined }}", "b"),
    "b/defaults/main.yml": "port: b\nof_b: seen",
    "c/tmpl.yaml": show("{{ port }} {{ passed }} {{ given }}", "c"),
    "c/defaults/main.yml": "port: c",
  });
  expect(await site.texts()).toEqual({ "~/out": "b", "~/a": "a seen", "~/b": "b False", "~/c": "c a 1" });
});

test("a role's lib and jinja serve its templates", async () => {
  const site = new Site({
    "tmpl.yaml": `include: [{ role: r }]\n${show("<1>")}`,
    "r/tmpl.yaml": `lib: [f.cjs]\njinja: { variable_start_string: "<", variable_end_string: ">" }\n${show("<f()>", "r")}`,
    "r/f.cjs": "exports.f = () => 2;",
  });
  expect(await site.texts()).toEqual({ "~/out": "<1>", "~/r": "2" });
});

test("YAML is parsed, and each template and expression compiled, once for all hosts and items", async () => {
  const site = new Site({
    ...nginx,
    "tmpl.yaml": `include: [{ role: roles/web, when: n > 0 }, { path: "{{ n % 2 }}.yml" }]
files: [{ file: "{{ item }}", content: "{{ v }}", loop: "{{ range(n) }}", when: item > -1, vars: { v: "a{{ item }}" } }]`,
    "0.yml": "",
    "1.yml": "",
  });
  const spies = [vi.spyOn(Documents.prototype, "read"), vi.spyOn(TemplateCompiler.prototype, "getCode")];
  const countsAfter = async (n: number): Promise<number[]> => {
    await site.entries({ name: `web${n}`, vars: { n } });
    return spies.map((spy) => spy.mock.calls.length);
  };
  const [reads, compilations] = await countsAfter(1);
  expect(compilations).toBeGreaterThan(10);
  expect(await countsAfter(50)).toEqual([reads + 1, compilations]);
  vi.restoreAllMocks();
});

test.each<[string, Files, string]>([
  ["{ rol: r }", {}, 'tmpl.yaml:2:13: unknown key "rol". Did you mean "role"?'],
  ["{ role: r, port: 1 }", { "r/tmpl.yaml": "" }, 'A role\'s arguments go under "vars".'],
  ["{ path: a, defaults: b }", {}, 'needs one of "path", "defaults", "vars" and "role", not "path" and "defaults"'],
  ["{ defaults: { a: 1 } }", {}, '"defaults" must be a path, not a map'],
  ["{ vars: gone.yml }", {}, "tmpl.yaml:2:19: gone.yml does not exist."],
  ["{ vars: v.yml }", { "v.yml": "- 1" }, "v.yml:1:1: the file must be a map"],
  ["{ vars: \"{{ '' }}\" }", {}, '"vars" must give a path, not empty text'],
  ["{ path: a.yml, when: hostname }", {}, 'tmpl.yaml:2:32: "when" must give true or false, not text'],
  ["{ path: tmpl.yaml, when: 1 > 0 }", {}, "the includes form a cycle"],
  ["{ role: wbe }", { "web/tmpl.yaml": "" }, 'tmpl.yaml:2:19: the role wbe does not exist. Did you mean "web"?'],
  ["{ role: roles }", { "roles/web/tmpl.yaml": "" }, "roles is no role"],
  ["{ role: r }", { "r/tmpl.yaml": "include: [{ role: . }]" }, "r/tmpl.yaml:1:19: the roles form a cycle: r -> r."],
  ["{ role: r }", { "r/tmpl.yaml": "port: 80" }, 'r/tmpl.yaml:1:1: unknown key "port". A role\'s variables go in'],
  ["{ role: r }", { "r/tmpl.yaml": "deploy: { rollout: { canary: 1 } }" }, 'has only "services"'],
  [
    "{ role: r }",
    { "r/tmpl.yaml": "files: [{ file: a, src: t }]", t: "" },
    '"t" is in none of r/templates, r/files, r.',
  ],
  [
    "{ role: r, vars: { n: 1 } }, { role: r, vars: { n: 2 } }",
    { "r/tmpl.yaml": show("{{ n }}") },
    "gives ~/out two contents",
  ],
  [
    "{ role: a }, { role: b }",
    { "a/tmpl.yaml": show(""), "b/tmpl.yaml": show("") },
    "collides with the file of a/tmpl.yaml:1:17",
  ],
  [
    "{ role: a }, { role: b }",
    {
      "a/tmpl.yaml": "deploy: { services: { s: { reload: a } } }",
      "b/tmpl.yaml": "deploy: { services: { s: { reload: b } } }",
    },
    'b/tmpl.yaml:1:23: the service "s" has another "reload" at a/tmpl.yaml:1:23',
  ],
])("include: [%s] is refused (%#)", async (items, files, message) => {
  expect((await new Site({ "tmpl.yaml": `files: []\ninclude: [${items}]`, ...files }).failure()).message).toContain(
    message,
  );
});

test.each(["tmpl.yaml", "defaults", "templates"])(
  "a role's %s that leads nowhere is not taken for absent",
  async (name) => {
    const site = new Site({
      "tmpl.yaml": "include: [{ role: r }]",
      "r/tmpl.yml": "files: [{ file: a, src: t }]",
      "r/t": "",
    });
    symlinkSync("gone", join(site.folder, "r", name));
    expect((await site.failure()).message).toContain(`r/${name}: cannot be read: it is a link to gone`);
  },
);
