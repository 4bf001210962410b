import { expect, test } from "vitest";
import { imported, role } from "./support.js";

test("a role's tmpl.yaml has the names of its tasks, and no key that is not needed", () => {
  const { read } = imported(
    role(
      [
        "name: Configure, ansible.builtin.template: { src: a.j2, dest: /etc/a, owner: app, group: adm, mode: 0640, backup: yes }",
        "name: Fetch, copy: { src: /a, dest: /etc/b, remote_src: yes }",
      ],
      { "templates/a.j2": "" },
    ),
  );
  expect(read("roles/r/tmpl.yaml")).toBe(`# Imported from Ansible's role r.
dialect: ansible

files:
  # Configure
  - file: /etc/a
    src: a.j2
    chown: app:adm
    chmod: "0640"

  # Left to Ansible: Fetch (r/tasks/main.yml:2)
  #   it has remote_src
`);
});

test.each([
  [`copy: 'dest=/a content="x y\\n" mode=644'`, { content: "x y\n", mode: "644" }],
  ["action: copy dest=/a content=x, args: { mode: 644 }", { mode: "1204" }],
  ["action: { module: copy, dest: /a, content: !unsafe '{{ x }}' }", { content: "{{ x }}" }],
  ["copy: { dest: /a, content: { b: [1, yes] } }", { content: '{"b": [1, true]}' }],
  [
    "copy: { src: f, dest: /a/, force: no, follow: yes }",
    { path: "/a/f", content: "{{ f }}", createOnly: true, onLink: "follow" },
  ],
  [
    "copy: { src: f, dest: /usr/local/bin, validate: 'test -s %s ; x' }",
    { path: "/usr/local/bin/f", validate: "test -s %s ';' x" },
  ],
  [
    "copy: { content: x, dest: /a, owner: '{{ o | default(omit) }}', group: g }, no_log: yes",
    { group: "g", secret: true },
  ],
  ["template: { src: t, dest: /a, variable_start_string: '[[', variable_end_string: ']]' }", { content: "2 {{ x }}" }],
  ["file: { path: /a/b/, state: directory, mode: '{{ 488 }}' }", { kind: "folder", path: "/a/b", mode: "0750" }],
  ["file: { dest: /a, src: b, state: link, force: yes }", { kind: "link", to: "b", replace: true }],
  ["file: { name: /a/b, state: absent }", { kind: "absent", recursive: true }],
  ["file: { path: /a, state: directory, access_time: preserve, access_time_format: x }", { kind: "folder" }],
  [
    "file: { path: /a, state: touch, access_time: preserve, modification_time: preserve }",
    { content: "", createOnly: true },
  ],
  [`copy: { src: "{{ lookup('debops.debops.file_src', 'f') }}", dest: /a }`, { content: "{{ f }}" }],
  ["file: { path: /swapfile, state: absent }", { kind: "absent" }],
])("%s", async (task, entry) => {
  const { site } = imported(role([task], { "files/f": "{{ f }}", "templates/t": "[[ 1 + 1 ]] {{ x }}" }));
  expect(await site.entries()).toMatchObject([entry]);
});

test.each([
  ["with_items: '{{ [[1, 2], 3] }}'", "item", "1 2 3"],
  ["with_items: \"{{ 'ab' }}\"", "item", "ab"],
  ["with_items: ['{{ [1, 2] }}', 3]", "item", "1 2 3"],
  ["with_dict: { a: 1 }, loop_control: { loop_var: e }", "e.key ~ e.value", "a1"],
  ["with_nested: [[a, b], '{{ [1] }}']", "item | join", "a1 b1"],
  ["with_fileglob: '*.conf'", "item | basename", "x.conf"],
  ["loop: [a, b], loop_control: { index_var: i }", "item ~ i", "a0 b1"],
])("the loop %s", async (loop, name, names) => {
  const { tree } = imported(
    role([`file: { path: '/d/{{ ${name} }}', state: directory }, ${loop}`], { "files/x.conf": "" }),
  );
  expect(Object.keys(await tree())).toEqual(names.split(" ").map((each) => `/d/${each}`));
});

test("a state from a variable gives an entry for each, and one that was not foreseen is an error", async () => {
  const { tree } = imported(role(["file: { path: /a/b, state: '{{ wanted }}' }"]));
  expect(await tree({ wanted: "directory" })).toEqual({ "/a/b": "folder" });
  expect(await tree({ wanted: "absent" })).toEqual({ "/a/b": "absent" });
  await expect(tree({ wanted: "touch" })).rejects.toThrow("This state was not imported");
});

test("an argument that has no equal is an error only where it is given", async () => {
  const { tree } = imported(role(["file: { path: /a, state: directory, setype: '{{ label | default(omit) }}' }"]));
  expect(await tree()).toEqual({ "/a": "folder" });
  await expect(tree({ label: "etc_t" })).rejects.toThrow("setype: not imported");
});

test("a source whose default is empty is a file, and a written loop may mix files and folders", async () => {
  const tasks = [
    "copy: { src: '{{ own }}', dest: /a }, when: own != ''",
    "copy: { src: '{{ item }}', dest: /b/ }, loop: [d, f]",
  ];
  const { tree } = imported(role(tasks, { "defaults/main.yml": "own: ''", "files/d/x": "1", "files/f": "2" }));
  expect(await tree({ own: "f" })).toEqual({ "/a": "2", "/b/d": "folder", "/b/d/x": "1", "/b/f": "2" });
});

test("DebOps's look-ups give the role's own files, unless the project names other folders", async () => {
  const files = role([`include_tasks: "{{ lookup('debops.debops.task_src', 'hook.yml') }}"`], {
    "tasks/hook.yml": `- template: { src: "{{ lookup('debops.debops.template_src', 'etc/' + n) }}", dest: /a }`,
    "templates/etc/t": "{{ n }}",
  });
  expect(await imported({ ...files, ".debops.cfg": "[paths]\n#template-paths = own" }).tree({ n: "t" })).toEqual({
    "/a": "t",
  });
  const { converted, left } = imported({ ...files, ".debops/conf.d/a.yml": "override_paths: { templates_path: own }" });
  expect(converted).toEqual([]);
  expect(left).toContainEqual(expect.objectContaining({ reason: expect.stringContaining("other folders") }));
});

test("a folder is copied with its name or without, and its templates stay as they are", async () => {
  const tasks = [
    "copy: { src: d, dest: /a }",
    "copy: { src: d/, dest: /b }",
    "copy: { src: d/, dest: /etc, owner: app }",
  ];
  expect(await imported(role(tasks, { "files/d/x.j2": "{{ x }}" })).tree()).toEqual({
    "/a/d": "folder",
    "/a/d/x.j2": "{{ x }}",
    "/b": "folder",
    "/b/x.j2": "{{ x }}",
    "/etc/x.j2": "{{ x }}",
  });
});
