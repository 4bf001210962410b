import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { Site, siteWith } from "./support.js";

const sites = "sites: [{ name: shop, port: 8081 }, { name: blog, port: 8082 }]\n";

test("each type of entry gives its path, in order", async () => {
  const site = siteWith(
    [
      'folder: /etc/nginx/conf.d/, chmod: 0755, chown: "www:", purge: true, keep: ["./*.local", old/], service: nginx',
      'file: "/etc/nginx/conf.d/{{ item.name }}.conf", src: site.j2, loop: "{{ sites }}", service: nginx',
      'file: /etc//x/../timezone, content: "{{ timezone }}\\n"',
      'link: /etc/localtime, to: "../usr//{{ timezone }}/", chown: 0, replace: true',
      "absent: old/cache/, recursive: yes",
    ],
    { "site.j2": "{{ file }} {{ item.port }} {{ this.service }}\n" },
    `${sites}timezone: Etc/UTC\ndeploy: { services: { nginx: } }`,
  );
  expect(await site.entries()).toEqual([
    {
      kind: "folder",
      path: "/etc/nginx/conf.d",
      mode: "0755",
      owner: "www",
      loginGroup: true,
      purge: true,
      keep: ["*.local", "old"],
      service: "nginx",
    },
    { path: "/etc/nginx/conf.d/shop.conf", content: "shop.conf 8081 nginx", service: "nginx" },
    { path: "/etc/nginx/conf.d/blog.conf", content: "blog.conf 8082 nginx", service: "nginx" },
    { path: "/etc/timezone", content: "Etc/UTC\n" },
    { kind: "link", path: "/etc/localtime", to: "../usr//Etc/UTC/", owner: "0", replace: true },
    { kind: "absent", path: "~/old/cache", recursive: true },
  ]);
});

test("a file takes the keys of a dst entry, and each may come from a variable", async () => {
  const keys = [
    "src",
    "chmod",
    "chown",
    "symlink",
    "validate",
    "in_place",
    "create_only",
    "on_drift",
    "on_link",
    "secret",
    "translate",
    "service",
  ];
  const site = siteWith(
    [`file: a, ${keys.map((key) => `${key}: "{{ v.${key} }}"`).join(", ")}`],
    { "[a,b]*": "{{ kept }}" },
    'v: { src: "[a,b]*", chmod: "0640", chown: 33, symlink: b, validate: "t %s", in_place: true, create_only: true,' +
      " on_drift: fail, on_link: follow, secret: true, translate: false, service: null }",
  );
  expect(await site.entries()).toEqual([
    {
      path: "~/a",
      content: "{{ kept }}",
      mode: "0640",
      owner: "33",
      symlink: "~/b",
      validate: "t %s",
      inPlace: true,
      createOnly: true,
      onDrift: "fail",
      onLink: "follow",
      secret: true,
    },
  ]);
});

test.each([
  ['content: ""', ""],
  ["content: 0644", "0644"],
  ['content: "{{ 1 }}\\r\\n2\\r\\n"', "1\r\n2\r\n"],
  ['content: "{{ [1] }}\\n\\n"', "[1]\n\n"],
  ['content: "{{ a }}\\n", translate: false', "{{ a }}\n"],
  ['content: "{{ <1> }}", jinja: { variable_start_string: "<", variable_end_string: ">" }', "{{ 1 }}"],
])("%s gives %j", async (keys, text) => {
  expect(await siteWith([`file: a, ${keys}`]).text()).toBe(text);
});

test("typed entries work in mkdot's dialect, whose own entries stay literal", async () => {
  const site = new Site({
    "mkdot.yaml":
      'n: x\ntemplates: [{ file: "{{ n }}", template: t }]\nfiles: [{ dst: c, src: t, link: l }, { file: "{{ n }}", src: t }, { link: k, to: c }]',
    t: "{{ n }}",
  });
  expect(await site.entries()).toEqual([
    { path: "~/.config/{{ n }}", content: "x" },
    { path: "~/.config/c", content: "{{ n }}", symlink: "~/.config/l" },
    { path: "~/.config/x", content: "x" },
    { kind: "link", path: "~/.config/k", to: "c" },
  ]);
});

test("a dst entry keeps every key as a variable, and is warned of those that its template does not read", async () => {
  const site = siteWith(["dst: t, folder: f, when: false, loop: [1, 2], state: absent, purge: true"], {
    t: "{{ this.folder }} {{ this.state }}",
  });
  expect(await site.texts()).toEqual({ "~/t": "f absent" });
  expect(site.warnings).toEqual(
    ["when", "loop", "purge"].map((key) =>
      expect.stringMatching(`^tmpl.yaml:2:\\d+: "${key}" does nothing.*docs/entries.md`),
    ),
  );
});

describe("loop, when and vars", () => {
  const namesOf = async (keys: string, yaml = sites): Promise<string[]> =>
    Object.keys(await siteWith([`content: "", ${keys}`], {}, yaml).texts()).map((path) => path.slice(2));

  test.each([
    ['file: "{{ item }}", loop: [a, "{{ 1 + 1 }}"]', ["a", "2"]],
    ['file: "{{ item.key }}{{ item.value }}", loop: { b: 1, a: "{{ 2 }}" }', ["b1", "a2"]],
    ['file: "{{ item.key }}", loop: "{{ sites[0] }}"', ["name", "port"]],
    ['file: "{{ item }}", loop: "{{ sites | map(attribute=\'name\') }}\\n"', ["shop", "blog"]],
    ['file: "{{ item }}", loop: "{{ range(2) }}"', ["0", "1"]],
    ["file: \"{{ item.key }}\", loop: \"{{ {'a': {'b': '}}'}} }}\"", ["a"]],
    ['file: "{{ item }}", loop: []', []],
    ['file: "{{ s.name }}{{ item is defined }}", loop: "{{ sites }}", as: s', ["shopFalse", "blogFalse"]],
    ['file: "{{ item.name }}", loop: "{{ sites }}", when: item.port > 8081', ["blog"]],
    ['file: "{{ item }}", loop: "{{ absent }}", when: absent is defined', []],
    ["file: a, when: [absent is defined, absent > 1]", []],
    ['file: a, when: [true, "{{ sites | length == 2 }}"]', ["a"]],
    ['file: "{{ absent }}", when: false', []],
    ["file: a, when: \"'ungrouped' in group_names\"", ["a"]],
    [
      'file: "{{ b }}", loop: "{{ l }}", vars: { b: "{{ a }}!", a: "{{ item }}", l: [x, y], unread: "{{ 1 / 0 }}" }',
      ["x!", "y!"],
    ],
    ['file: "{{ sites }}", vars: { sites: "{{ sites | length }}" }', ["2"]],
  ])("%s", async (keys, names) => {
    expect(await namesOf(keys)).toEqual(names);
  });

  test("an item's value is never rendered again", async () => {
    expect(await namesOf('file: "{{ item }}", loop: "{{ l }}"', 'l: ["{{ 1 }} $(x)\\n"]')).toEqual(["{{ 1 }} $(x)\n"]);
  });

  test("an item and vars reach the entry's template and its includes, and no other entry", async () => {
    const site = siteWith(["file: a, src: t, loop: [1], vars: { v: 2, file: mine }", "dst: b, src: t"], {
      t: '{% include "i" %}',
      i: "{{ item | default('-') }}{{ v | default('-') }}{{ file }}",
    });
    expect(await site.texts()).toEqual({ "~/a": "12mine", "~/b": "--b" });
  });

  test("the host is asked once, and only if a condition, a loop or a path reads a fact", async () => {
    const site = siteWith([
      'link: "{{ facts.home }}/{{ item }}", to: x, loop: "{{ [facts.system] }}", when: [asks, facts.cpus > 0]',
    ]);
    expect(await site.entries({ vars: { asks: true } })).toEqual([
      { kind: "link", path: "/home/deploy/Linux", to: "x" },
    ]);
    expect(site.probes).toHaveLength(1);
    const other = siteWith(['absent: "{{ facts.home }}/a", when: [1 > 2, facts.cpus > 0]']);
    expect([await other.entries(), other.probes]).toEqual([[], []]);
  });
});

describe("a folder's src", () => {
  function treeSite(keys = ""): Site {
    const site = siteWith([`folder: /opt/app, src: app${keys}`], {
      "app/.env.j2": "{{ 1 + 1 }} {{ file }}",
      "app/bin/run": "{{ copied }}",
      "app/bin/.j2": "{{ copied }}",
      "app/.pulumi-tmpl/passphrase": "ours",
    });
    mkdirSync(join(site.folder, "app/empty"));
    chmodSync(join(site.folder, "app/bin/run"), 0o755);
    symlinkSync("../gone.j2", join(site.folder, "app/now.j2"));
    return site;
  }

  test("is a tree, with hidden files, empty folders and links", async () => {
    const [owner, mode] = ["app", "0750"];
    expect(await treeSite(", chown: app, chmod: 0750, file_chmod: o-r, purge: true").entries()).toEqual([
      { kind: "folder", path: "/opt/app", owner, mode, purge: true },
      { path: "/opt/app/.env", content: "2 .env", owner, mode: "o-r" },
      { kind: "folder", path: "/opt/app/bin", owner, mode },
      { path: "/opt/app/bin/.j2", content: "{{ copied }}", owner, mode: "o-r" },
      { path: "/opt/app/bin/run", content: "{{ copied }}", owner, mode: "o-r", executable: true },
      { kind: "folder", path: "/opt/app/empty", owner, mode },
      { kind: "link", path: "/opt/app/now.j2", to: "../gone.j2", owner },
    ]);
  });

  test("fails for all that it cannot take", async () => {
    const site = treeSite();
    execFileSync("mkfifo", [join(site.folder, "app/bin/pipe")]);
    writeFileSync(Buffer.from(join(site.folder, "app/café"), "latin1"), "");
    expect(await site.failure()).toEqual({
      exitCode: 7,
      message: expect.stringMatching(
        /^tmpl.yaml:2:29: app\/bin\/pipe: cannot be read: it is neither.*\n {2}app\/caf.: .*name is not UTF-8/,
      ),
    });
  });

  test("cannot give one path a template and a copy", async () => {
    const site = siteWith(["folder: a, src: app"], { "app/x": "", "app/x.j2": "" });
    expect(await site.mistakes()).toEqual([expect.stringContaining("the file ~/a/x collides with the file")]);
  });
});

test("equal folders and absences merge, and a file entry overrides a wildcard", async () => {
  const site = siteWith(
    [
      "folder: d, chmod: 755, loop: [1, 2]",
      "folder: ~/d/, chmod: 0755",
      "absent: x",
      "absent: ./x",
      'dst: d/, src: "s/*"',
      "file: d/b, content: own",
    ],
    { "s/a": "a", "s/b": "b" },
  );
  expect(await site.entries()).toEqual([
    { kind: "folder", path: "~/d", mode: "755" },
    { kind: "absent", path: "~/x" },
    { path: "~/d/a", content: "a" },
    { path: "~/d/b", content: "own" },
  ]);
});

describe("purge and recursive", () => {
  test.each([
    "/etc",
    "/etc/x/..",
    "~/",
    "~/..",
    "/root",
    "/home/anna/",
    "/Users/anna",
    "/srv/app/{{ '' }}",
    "/srv/a/{{ '..' }}/b",
    "{{ '/srv/a/b' }}/{{ '' }}",
  ])("refuse %s", async (path) => {
    const site = siteWith([`folder: "${path}", purge: true`]);
    expect(await site.mistakes()).toEqual([expect.stringMatching(/^tmpl.yaml:2:\d+: "purge" refuses /)]);
  });

  test("take a path whose variables bring slashes of their own, or no prefix", async () => {
    const paths = ["{{ '/srv/a/' }}/b", "{{ '' }}/srv/a/b", "{{ '/srv/a/b/' }}", "/srv/{{ 'a/b/' }}"];
    const site = siteWith(paths.map((path) => `folder: "${path}", purge: true`));
    expect(await site.entries()).toEqual([{ kind: "folder", path: "/srv/a/b", purge: true }]);
  });

  test("refuse the repository and what holds it, by any name, only on this machine", async () => {
    const site = new Site({ "a/b/tmpl.yaml": "" });
    symlinkSync("a", join(site.folder, "alias"));
    const config = join(site.folder, "a/b/tmpl.yaml");
    writeFileSync(config, 'files: [{ absent: "{{ path }}", recursive: true }]');
    const inner = new Site({}, { config });
    for (const path of [dirname(config), join(site.folder, "a"), join(site.folder, "alias/b")]) {
      expect(await inner.mistakes({ name: "localhost", vars: { path } })).toEqual([
        expect.stringContaining("holds the repository"),
      ]);
      expect(await inner.entries({ vars: { path } })).toHaveLength(1);
    }
    expect(await inner.entries({ name: "localhost", vars: { path: join(site.folder, "a/b/out") } })).toHaveLength(1);
  });
});

test("a list leaves out what only rendering can decide, and says where that is", async () => {
  const site = new Site({
    "tmpl.yaml": `include:
  - { role: web, when: facts.cpus > 1 }
  - { role: base }
files:
  - { file: a, content: "{{ raise('rendered') }}" }
  - { file: "{{ b }}", content: "" }
  - { absent: c, when: d }
  - { absent: e, loop: [1] }
  - { dst: t, service: web }
  - { absent: never, when: false }`,
    "web/tmpl.yaml": "deploy: { services: { web: { reload: today } } }",
    "base/tmpl.yaml": "files: [{ folder: f }]",
    t: "",
  });
  const { files, services, undecided = [] } = await site.repository.list("web1");
  expect(files).toEqual([{ path: "~/a" }, { kind: "folder", path: "~/f" }]);
  expect(services).toEqual({ web: { reload: "today" } });
  expect(undecided.map((place) => place.replace(`${site.folder}/`, ""))).toEqual(
    ["2:13", "6:5", "7:5", "8:5", "9:5"].map((place) => `tmpl.yaml:${place}`),
  );
});
