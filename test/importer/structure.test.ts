import { expect, test } from "vitest";
import { imported, role } from "./support.js";

const write = (path: string, text = "x") => `copy: { dest: "${path}", content: "${text}" }`;
const inGroups = (...group_names: string[]) => ({
  inventory_hostname: "h1",
  group_names,
  groups: { web: ["h0", "h1"] },
});

test("blocks and includes hand down their conditions, variables and loops", async () => {
  const tasks = [
    `block: [{ ${write("/a", "{{ v }}")} }], rescue: [{ file: { path: /a, state: absent } }], vars: { v: 1 }, when: go`,
    "include_tasks: 'setup-{{ family }}.yml'",
    "include_tasks: each.yml, loop: '{{ [1, 2] }}', loop_control: { loop_var: v }",
    "include_tasks: { file: each.yml, apply: { when: v > 3 } }, loop: [3, 4], loop_control: { loop_var: v }",
  ];
  const { tree, left } = imported(
    role(tasks, {
      "tasks/setup-Debian.yml": `- ${write("/os", "deb")}`,
      "tasks/setup-RedHat.yml": `- ${write("/os", "rpm")}`,
      "tasks/each.yml": `- ${write("/e{{ v }}")}`,
      "tasks/stray.yml": `- ${write("/stray")}`,
    }),
  );
  expect(await tree({ go: true, family: "RedHat" })).toEqual({
    "/a": "1",
    "/os": "rpm",
    "/e1": "x",
    "/e2": "x",
    "/e4": "x",
  });
  expect(await tree({ go: false, family: "Debian" })).toEqual({ "/os": "deb", "/e1": "x", "/e2": "x", "/e4": "x" });
  expect(left.map(({ reason }) => reason)).toEqual([
    expect.stringContaining("rescue"),
    expect.stringContaining("no include"),
  ]);
});

test("roles come from dependencies, roles_path and tasks, with their parameters", async () => {
  const { tree } = imported({
    "ansible.cfg": "[defaults]\nroles_path = shared\n",
    "shared/lib/tasks/main.yml": `- ${write("/main{{ n }}")}`,
    "shared/lib/tasks/other.yml": `- ${write("/other{{ n }}")}`,
    ...role(["include_role: { name: lib, tasks_from: other.yml }, vars: { n: 2 }"], {
      "meta/main.yml": "dependencies: [{ role: lib, n: 1 }]",
    }),
  });
  expect(await tree()).toEqual({ "/main1": "x", "/other2": "x" });
});

test.each([
  ["web", ["web"], ["db"]],
  ["web:db:!old", ["db"], ["db", "old"]],
  ["web,&live", ["web", "live"], ["web"]],
  ["w*", ["web"], ["aw"]],
  ["h1:&web[1:]:&live", ["live"], []],
])("the hosts %s", async (hosts, inside, outside) => {
  const { tree } = imported({ "site.yml": `- { hosts: "${hosts}", tasks: [${write("/a")}] }` });
  expect([await tree(inGroups(...inside)), await tree(inGroups(...outside))]).toEqual([{ "/a": "x" }, {}]);
});

test("each play keeps its own variables, and a host that cannot is an error", async () => {
  const play = (hosts: string) => `- { hosts: ${hosts}, vars: { v: ${hosts} }, vars_files: [${hosts}.yml],
    tasks: [${write(`/${hosts}`, "{{ v }}{{ f if more else '' }}")}] }\n`;
  const { tree } = imported({
    "site.yml": `${play("web")}- import_playbook: second.yml`,
    "second.yml": play("db"),
    "web.yml": "f: 1",
    "db.yml": "f: 2",
  });
  expect(await tree({ ...inGroups("web"), more: true })).toEqual({ "/web": "web1" });
  expect(await tree({ ...inGroups("web", "db"), more: false })).toEqual({ "/web": "web", "/db": "db" });
  await expect(tree({ ...inGroups("web", "db"), more: true })).rejects.toThrow("Two plays of this host differ on f");
});

test("include_vars and set_fact give their variables, and fallbacks lose to the inventory", async () => {
  const tasks = [
    "include_vars: '{{ item }}', with_first_found: ['{{ family }}.yml', other.yml]",
    "set_fact: { user: '{{ usual }}' }, when: user is not defined",
    "include_vars: { file: fallbacks.yml, name: all }",
    `set_fact: { '{{ item.key }}': '{{ item.value }}' }, with_dict: '{{ all }}', when: "not lookup('varnames', '^' + item.key + '$')"`,
    write("/a", "{{ user }} {{ size }}"),
  ];
  const { tree } = imported(
    role(tasks, {
      "vars/Debian.yml": "usual: www",
      "vars/other.yml": "usual: nobody",
      "vars/fallbacks.yml": "size: 1",
    }),
  );
  expect(await tree({ family: "Debian" })).toEqual({ "/a": "www 1" });
  expect(await tree({ family: "Arch" })).toEqual({ "/a": "nobody 1" });
  expect(await tree({ family: "Arch", user: "me", size: 2 })).toEqual({ "/a": "me 2" });
});

test("a role's defaults reach others even where its condition is false", async () => {
  const { tree } = imported({
    "site.yml": `- { hosts: all, roles: [{ role: r, when: 1 > 2 }], tasks: [${write("/a", "{{ v | default('lost') }}")}] }`,
    ...role([write("/b")], { "defaults/main.yml": "v: kept" }),
  });
  expect(await tree()).toEqual({ "/a": "kept" });
});

test("a role's condition sees the defaults of a later role, and a vault's value is copied unread", async () => {
  const { tree, read } = imported({
    "site.yml":
      "- { hosts: all, vars: { key: !vault '$ANSIBLE_VAULT;1.1' }, roles: [{ role: r, when: wanted | default(false) }, later] }",
    ...role([write("/a")]),
    "roles/later/defaults/main.yml": "wanted: true",
  });
  expect(await tree()).toEqual({ "/a": "x" });
  expect(read("tmpl.yaml")).toContain('key: !vault "$ANSIBLE_VAULT;1.1"');
});

test("an earlier task gives way to a later one for the same path, and nothing follows the end of a play", async () => {
  const { tree } = imported(
    role([write("/a", "1"), `${write("/a", "2")}, when: b`, "meta: end_host, when: b", write("/c")]),
  );
  expect(await tree({ b: false })).toEqual({ "/a": "1", "/c": "x" });
  expect(await tree({ b: true })).toEqual({ "/a": "2" });
});

test("a loop inside an include's loop goes over a written list, or over a list of the outer item", async () => {
  const inner = [
    `- { ${write("/{{ u.key }}{{ item }}")}, loop: [0] }`,
    `- { ${write("/{{ u.key }}{{ item }}", "{{ item }}.")}, with_items: "{{ u.value.ids }}", when: "'ids' in u.value and item < 3" }`,
  ];
  const task = "include_tasks: in.yml, with_dict: '{{ users }}', loop_control: { loop_var: u }, when: users is defined";
  const { tree } = imported(role([task], { "tasks/in.yml": inner.join("\n") }));
  expect(await tree({ users: { a: { ids: [1, 2, 3] }, b: {} } })).toEqual({
    "/a0": "x",
    "/b0": "x",
    "/a1": "1.",
    "/a2": "2.",
  });
  expect(await tree()).toEqual({});
});

test.each([
  `include_tasks: "{{ lookup('first_found', terms) }}", vars: { terms: { files: ["a-{{ os }}.yml", a.yml], paths: [tasks] } }`,
  `include_tasks: "{{ item }}", with_first_found: ["a{% if os == 'x' %}-x{% endif %}.yml"]`,
])("%s", async (task) => {
  const { tree } = imported(
    role([task], { "tasks/a.yml": `- ${write("/a", "1")}`, "tasks/a-x.yml": `- ${write("/a", "2")}` }),
  );
  expect([await tree({ os: "y" }), await tree({ os: "x" })]).toEqual([{ "/a": "1" }, { "/a": "2" }]);
});
