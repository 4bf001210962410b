import { expect, test } from "vitest";
import { imported, role } from "./support.js";

const A = "copy: { dest: /etc/x/a, content: x }";
const REGISTER = "command: id, register: out";
const reading = (expression: string) => `copy: { dest: /etc/x/a, content: "{{ ${expression} }}" }`;
const FILES = {
  "defaults/main.yml":
    "near: '{{ far | default(1) }}'\nfar: '{{ out.stdout }}'\nplace: /etc/x\nsource: outer.j2\nof_item: '{{ item | d(0) }}'\nof_v: '{{ v | d(0) }}'",
  "files/d/f": "",
  "filter_plugins/own.py": "class FilterModule:\n  def filters(self): return {'own': str}",
  "templates/outer.j2": "{% include 'inner.j2' %}",
  "templates/inner.j2": "{{ 1 if out is defined }}",
  "templates/own.j2": "{% for out in [1] %}{{ out }}{% endfor %}",
  "handlers/main.yml":
    "- { name: wait, wait_for: { port: 1 } }\n- { name: facts, setup: }\n- { name: alarm, debug: , failed_when: bad }",
};

test.each([
  [[REGISTER, `${A}, when: out.rc == 0`], { 2: "out, which is registered at r/tasks/main.yml:1" }],
  [[REGISTER, reading("near")], { 2: "depends on out" }],
  [[REGISTER, "template: { src: '{{ source }}', dest: /a }"], { 2: "depends on out" }],
  [
    [REGISTER, "set_fact: { v: '{{ out }}' }", reading("v | default(1)")],
    { 3: "v, which is set at r/tasks/main.yml:2" },
  ],
  [[REGISTER, reading("hostvars.h.out is defined")], { 2: "depends on out" }],
  [["package_facts: ", reading("'x' in ansible_facts.packages | default([])")], { 2: "package_facts sets" }],
  [["getent: { database: passwd }", reading("getent_passwd is defined")], { 2: "getent sets" }],
  [[reading("v | default(0)"), "set_fact: { v: 1 }"], { 1: "reads v before r/tasks/main.yml:2 sets it" }],
  [["set_fact: { v: 1 }", `${reading("v")}, vars: { v: 2 }`], { 2: "another v" }],
  [[reading("lookup('dig', 'x')")], { 1: "look-up dig" }],
  [[reading("1 | other.things.filter")], { 1: "filter other.things.filter" }],
  [[`${A}, delegate_to: other`], { 1: "delegate_to" }],
  [
    [
      "unarchive: { src: a, dest: /var/tmp }, delegate_to: localhost",
      "copy: { src: '/var/tmp/a-{{ v }}/a', dest: /a }",
    ],
    { 2: "fetched by" },
  ],
  [[`${A}, tags: [never, x]`], { 1: "never" }],
  [[`${A}, become: true, become_user: app`], { 1: "runs as app" }],
  [[`${A}, notify: wait`], { 1: "its module is wait_for" }],
  [[`${A}, notify: nobody`], { 1: "is not found" }],
  [["copy: { dest: /a, content: x, setype: t }"], { 1: "setype" }],
  [["file: { path: /a, state: directory, recurse: yes, owner: app }"], { 1: "whole tree" }],
  [["file: { path: /a, state: touch }"], { 1: "times in every run" }],
  [
    ["file: { path: /a, state: touch, access_time: preserve, modification_time: preserve, mode: '0600' }"],
    { 1: "owner or mode" },
  ],
  [[`${A}, notify: alarm`], { 1: "its module is debug" }],
  [[REGISTER, `template: { src: "{{ 'in' ~ rest }}", dest: /a }`], { 2: "depends on out" }],
  [["set_fact: { v: '{{ of_item }}' }, loop: [1]", reading("v")], { 2: "v, which is set" }],
  [["set_fact: { v: '{{ of_v }}' }, loop: [1]", reading("v")], { 2: "v, which is set" }],
  [
    [`${A}, when: x | length > 1`, "file: { path: /etc/x/a, state: absent }, when: x"],
    { 1: "later removes", 2: "removes what" },
  ],
  [[A, "lineinfile: { path: '{{ place }}/a', line: y }"], { 1: "later edits" }],
  [["copy: { src: d/, dest: /d }", "replace: { path: /d/f }"], { 1: "later edits" }],
  [[A, "shell: sed -i s/x/y/ /etc/x/a"], { 1: "later edits" }],
  [[A, "file: { path: '{{ item }}', state: absent }, loop: [/b, /etc/x]"], { 1: "later removes", 2: "removes what" }],
  [
    ["copy: { dest: /a, content: x, mode: '0644' }", "file: { path: /a, mode: '0600' }"],
    { 1: "another owner or mode", 2: "only sets" },
  ],
  [[A, REGISTER, `${A}, when: out.rc == 0`], { 1: "later writes", 3: "depends on out" }],
])("%j stays", (tasks, reasons) => {
  const expected = Object.entries(reasons).map(([line, part]) => [line, expect.stringContaining(part)]);
  expect(imported(role(tasks, FILES)).reasons).toEqual(Object.fromEntries(expected));
});

test.each([
  [[REGISTER, "template: { src: own.j2, dest: /a }"]],
  [["lineinfile: { path: /etc/x/a, line: y }", A]],
  [
    [
      `${A}, when: "s | d('on') not in ['off', 'gone']"`,
      `file: { path: /etc/x/a, state: absent }, when: "s | default('on') == 'gone'"`,
    ],
  ],
  [[`${A}, notify: facts`]],
  [[reading("place | realpath | own")]],
  [["copy: { dest: /a, content: x, owner: a, group: a }, become: true, become_user: app"]],
])("%j converts", (tasks) => {
  const { reasons, converted } = imported(role(tasks, FILES));
  expect(reasons).toEqual({});
  expect(converted).not.toEqual([]);
});

test.each([
  ["x is defined and x is truthy", "not x | d()"],
  ["x | length > 0", "x | length == 0"],
  ["x.keys() | length >= 1", "x.keys() | length < 1"],
  ["x | default('on') == 'on'", "x == 'off'"],
])("%s excludes %s", (one, other) => {
  const tasks = [`${A}, when: "${one}"`, `file: { path: /etc/x/a, state: absent }, when: "${other}"`];
  expect(imported(role(tasks)).reasons).toEqual({});
});

test("a loop inside another stays where its list would not see the outer item", () => {
  const inner = `- { ${A}, loop: "{{ [of_item] }}", loop_control: { loop_var: e } }\n- { ${A}, loop: [1] }`;
  const { reasons } = imported(role(["include_tasks: in.yml, loop: '{{ all }}'"], { ...FILES, "tasks/in.yml": inner }));
  expect(reasons).toEqual({
    1: expect.stringContaining("not see the loop"),
    2: expect.stringContaining("same variable"),
  });
});

test("a task that waits for a converted task's change is pointed out", () => {
  const { notes } = imported(role([`${A}, register: written`, "command: reload, when: written is changed"]));
  expect(notes).toEqual([expect.stringMatching(/main.yml:2 stays, and reads the result of r\/tasks\/main.yml:1/)]);
});
