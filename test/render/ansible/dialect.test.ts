// What the dialect does beyond one template's bytes, which recorded.test.ts compares with Ansible's.

import { chmodSync, existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { Program } from "../../../provider/jinja/program.js";
import { Site } from "../support.js";
import { one, printing, role, site } from "./support.js";

describe("mistakes", () => {
  test("name each variable that they came through, with its file and line", async () => {
    const yaml = 'a: "{{ b.x }}"\nb:\n  y: 1\n  x: "{{ c | upper }}"\nc: "{{ nowhere }}"';
    expect((await one("\n{{ a }}.", yaml).failure()).message.split("\n")).toEqual([
      "templates/t.j2:2: 'nowhere' is undefined",
      "  2 | {{ a }}.",
      "  through a, set at tmpl.yaml:2:1",
      "  through b.x, set at tmpl.yaml:5:3",
      "  through c, set at tmpl.yaml:6:1",
    ]);
  });

  test("a cycle is shown whole", async () => {
    expect((await one("{{ a }}.", 'a: "{{ b }}"\nb: "{{ a }}"').failure()).message).toMatch(
      /depends on itself\n.*\n {2}through a, set at tmpl.yaml:2:1\n {2}through b, .*:3:1\n {2}through a, /,
    );
  });

  test("a first line that sets the syntax does not shift the line numbers", async () => {
    expect(await one("#jinja2: trim_blocks: False\n\n{{ 1 / 0 }}").mistakes()).toEqual([
      "templates/t.j2:3: division by zero",
    ]);
  });

  test("a limit is not hidden by a default, or by errors='ignore'", async () => {
    const files = { "templates/big.j2": "{{ 'x' * 10 ** 9 }}" };
    const failure = await one("{{ lookup('template', 'big.j2', errors='ignore') | default(1) }}", "", files).failure();
    expect(failure.message).toContain("exceed the limit");
  });

  test("values that double at each step are evaluated once each", async () => {
    const steps = Array.from({ length: 60 }, (_, n) => `v${n + 1}: "{{ v${n} + v${n} }}"`).join("\n");
    expect(await one("{{ v60 }}", `v0: 1\n${steps}`).text()).toBe(String(2n ** 60n));
  });

  test("a role that needs the dialect says so, and settings that Ansible lacks get a warning", async () => {
    const plain = new Site({ "tmpl.yaml": "include: [{ role: r }]", "r/tmpl.yaml": "dialect: ansible" });
    expect(await plain.mistakes()).toEqual([expect.stringMatching(/^r\/tmpl.yaml:1:1: this role needs "dialect/)]);
    const kept = one("{% include 'p' %}.", "jinja: { keep_trailing_newline: true }", { p: "x\n" });
    expect([await kept.text(), kept.warnings]).toEqual(["x.", [expect.stringContaining("has no effect")]]);
  });
});

describe("files and hosts", () => {
  test("what one file changes does not reach the next, even in an imported template", async () => {
    const template = "{% import 'm' as m %}{{ l.append(1) }}{{ m.seen.append(1) }}{{ l }}{{ m.seen }}";
    const two = site('l: []\nfiles: [{ file: "/{{ item }}", src: t, loop: [a, b] }]', {
      t: template,
      m: "{% set seen = [] %}",
    });
    expect(await two.texts()).toEqual({ "/a": "[1][1]", "/b": "[1][1]" });
  });

  test("nor does what a variable's template changes in one that it imports", async () => {
    const yaml = `v: "{% import 'm' as m %}{{ m.seen.append(1) }}{{ m.seen | length }}."
files: [{ file: "/{{ item }}{{ v }}", src: t, loop: [a, b] }]`;
    const two = site(yaml, { t: "{{ v }}{{ lookup('vars', 'item') }}", m: "{% set seen = [] %}" });
    expect(await two.texts()).toEqual({ "/a1.": "1.a", "/b1.": "1.b" });
  });

  test("each value and template is compiled once for all hosts and files", async () => {
    const compile = vi.spyOn(Program.prototype, "translate");
    const fleet = site('a: "{{ inventory_hostname }}"\nfiles: [{ file: /1, src: t }, { file: /2, src: t }]', {
      t: "{{ a }}.",
    });
    const texts = [];
    for (const name of ["a", "b", "c"]) texts.push(await fleet.text({ name }));
    expect([texts, compile.mock.calls.length]).toEqual([["a.a.", "b.b.", "c.c."], 2]);
    compile.mockRestore();
  });

  test("our functions and a library's are found where they are called", async () => {
    const files = { "lib.js": "export const twice = (n) => n * 2; export const filters = { half: (n) => n / 2 };" };
    const template =
      "{{ path_basename('a/b') }} {{ twice(2) | half }} {{ twice is defined }} {{ x | half | default(0) }}";
    expect(await one(template, "lib: [lib.js]", files).text()).toBe("b 2 False 0");
  });

  test("a role's filter plugins load, for its conditions too, and one that cannot is named", async () => {
    const plugin = "class FilterModule:\n    def filters(self):\n        return {'shout': lambda text: text.upper()}\n";
    const files = { "r/filter_plugins/a.py": plugin, "r/filter_plugins/b.py": "import no_such_module" };
    const yaml = `include: [{ role: r, when: "'a' | shout == 'A'" }]`;
    expect(
      await site(yaml, { ...files, ...role("r", printing("/r", "word | shout"), "word: \"{{ 'x' }}\"") }).text(),
    ).toBe("X");
    const { message } = await site(yaml, { ...files, ...role("r", printing("/r", "1 | other")) }).failure();
    expect(message).toMatch(/no filter named 'other'.*cannot be loaded: r\/filter_plugins\/b.py/s);
  });

  test("a folder of plugins that cannot be read is a mistake, by name", async () => {
    const looped = one("text");
    symlinkSync("filter_plugins", join(looped.folder, "filter_plugins"));
    expect((await looped.failure()).message).toMatch(/^filter_plugins: cannot be read: /);
  });

  test("a dst entry is rendered by the same rules, and any other dialect is only a variable", async () => {
    const yaml = 'a: 1\nb: "{{ a }}"\nfiles: [{ dst: t }]';
    expect(await site(yaml, { "templates/t": "{{ b }} {{ this is defined }}\n" }).text()).toBe("1 False\n");
    expect(await new Site({ "tmpl.yaml": "dialect: scots\nfiles: [{ dst: t }]", t: "{{ dialect }}" }).text()).toBe(
      "scots",
    );
  });

  test("group_vars beside the YAML file count for a host that has no inventory", async () => {
    const files = { "group_vars/all.yml": "a: all\nb: all", "host_vars/web1.example.org.yml": "b: own" };
    expect(await one("{{ a }} {{ b }}", "a: yaml", files).text()).toBe("all own");
  });

  test("the hosts of the play are known where there is only one", async () => {
    expect(await one("{{ ansible_play_hosts }}").text({ name: "web1" })).toBe("['web1']");
  });

  test("a password is read, makes the file secret, and is never made", async () => {
    const reading = one("{{ lookup('password', 'kept') }}", "", { kept: "hunter2\n" });
    expect(await reading.entries()).toEqual([{ path: "/t", content: "hunter2", secret: true }]);
    const making = one("{{ lookup('password', 'new') }}");
    expect((await making.failure()).message).toContain("making a password");
    expect(existsSync(join(making.folder, "new"))).toBe(false);
  });

  test("output that changes on every run gets a warning", async () => {
    const dated = one("{{ now().year }} {{ template_run_date.year }} {{ 9 | random }} {{ 9 | random(seed=1) }}");
    await dated.text();
    expect(dated.warnings).toEqual(
      [/now\(\)/, /template_run_date/, /random/].map((pattern) => expect.stringMatching(pattern)),
    );
  });
});

describe("entries", () => {
  test("a number is a mode's value, omit leaves a key unset, and an owner may be a map", async () => {
    const entries = site(`mode: 0640
files:
  - { file: /a, content: a, chmod: "{{ mode }}", chown: { user: "{{ nobody | default(omit) }}", group: adm } }
  - { file: /b, content: b, chmod: "{{ nothing | default(omit) }}", chown: { user: app } }
  - { folder: /c, chmod: 750, chown: { user: "{{ omit }}" } }`);
    expect(await entries.entries()).toEqual([
      { path: "/a", content: "a", mode: "0640", group: "adm" },
      { path: "/b", content: "b", owner: "app" },
      { kind: "folder", path: "/c", mode: "750" },
    ]);
  });

  test("content is evaluated as copy's is, and a copied source is looked for in files/ first", async () => {
    const files = { "templates/s": "template", "files/s": "{{ file }}", "files/tree/a.j2": "{{ a }}" };
    const entries = site(
      `map: { a: [1, "{{ 1 + 1 }}"] }
files:
  - { file: /json, content: "{{ map }}" }
  - { file: /copy, src: s, translate: false }
  - { file: /rendered, src: s }
  - { folder: /tree, src: tree, translate: false }`,
      files,
    );
    chmodSync(join(entries.folder, "files/s"), 0o755);
    expect(await entries.texts()).toEqual({
      "/json": '{"a": [1, 2]}',
      "/copy": "{{ file }}",
      "/rendered": "template",
      "/tree/a.j2": "{{ a }}",
    });
    expect((await entries.files()).some(({ executable }) => executable)).toBe(false);
  });

  test("an item is not evaluated again, and a condition may have braces as in old roles", async () => {
    const entries = site(`name: web
files:
  - { file: /item, content: "{{ item }}", loop: ["{{ '{{' }} name }}"] }
  - { file: /wrapped, content: a, when: "{{ name == 'web' }}" }
  - { file: /embedded, content: b, when: "'{{ name }}' in ['web']" }
  - { file: /skipped, content: c, loop: "{{ nowhere }}", when: nowhere is defined }`);
    expect(await entries.texts()).toEqual({ "/item": "{{ name }}", "/wrapped": "a", "/embedded": "b" });
    const text = site(
      "name: web\nfiles: [{ file: /a, content: a, when: name }, { file: /b, content: b, when: '{{ name }}' }]",
    );
    expect(await text.mistakes()).toEqual(
      [/must give true or false/, /gives text/].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  test("several entries for one folder merge, and the later one wins", async () => {
    const entries = site(`files:
  - { folder: /a, chmod: "0700", chown: "app:" }
  - { folder: /a, chmod: "0755", chown: ":adm" }
  - { folder: /a }`);
    expect(await entries.entries()).toEqual([{ kind: "folder", path: "/a", mode: "0755", owner: "app", group: "adm" }]);
  });

  test("a service's commands are templates, and an unused one cannot fail", async () => {
    const yaml = `files: [{ file: "/{{ unit }}", content: x, service: app }]
deploy:
  services:
    app: { reload: "restart {{ unit | quote }}", check: "{% if checks %}check{% endif %}" }
    idle: { reload: "{{ nowhere }}" }`;
    const once = site("include: [{ role: r }]", role("r", yaml, "unit: a b\nchecks: false"));
    expect((await once.repository.render(once.target())).services).toEqual({ app: { reload: "restart 'a b'" } });
    expect((await once.repository.list("web1")).services).toEqual({});
    const twice = site(
      "include: [{ role: r, vars: { unit: a } }, { role: r, vars: { unit: b } }]",
      role("r", yaml, "checks: 1"),
    );
    expect((await twice.repository.render(twice.target())).services).toEqual({
      app: { reload: "(\nrestart a\n) && (\nrestart b\n)", check: "check" },
    });
  });
});

describe("outside the dialect", () => {
  const plain = (template, yaml = "") => new Site({ "tmpl.yaml": `${yaml}\nfiles: [{ dst: t }]`, t: template });

  test("what was written for Ansible comes out as before, with a warning", async () => {
    const ansible = plain(
      "#jinja2: trim_blocks: False\n{{ b }} {{ deep.x[0] }}",
      'a: 1\nb: "{{ a }}"\ndeep: { x: ["{{ a | int }}"] }',
    );
    expect(await ansible.text()).toBe("#jinja2: trim_blocks: False\n{{ a }} {{ a | int }}");
    expect(ansible.warnings).toEqual(
      [/^t: .*#jinja2:/, /^tmpl.yaml:2:1: "b"/, /"deep"/].map((start) =>
        expect.stringMatching(`${start.source}.*"dialect: ansible"`),
      ),
    );
  });

  test("braces that name no variable, and values that nobody reads, get none", async () => {
    const yaml = `a: 1\nunread: "{{ a }}"\nalert: "{{ $labels.a }} {{ .a }} {{ other | a }} {{ 'a' }}"`;
    const other = plain("{{ alert }} {{ files | length }}", yaml);
    await other.text();
    expect(other.warnings).toEqual([]);
  });
});
