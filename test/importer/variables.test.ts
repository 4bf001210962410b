import { expect, test } from "vitest";
import { imported, role } from "./support.js";

const show = (text: string) => `copy: { dest: /a, content: "${text}" }`;
const FILES = { "vars/Debian.yml": "a: 1\nb: 1", "vars/Debian_12.yml": "b: 2" };

test.each([
  `include_vars: "{{ path }}", loop: ["{{ os }}.yml", "{{ os }}_12.yml", none.yml], vars: { path: "{{ role_path }}/vars/{{ item }}" }, when: path is file`,
  `include_vars: "{{ item }}", with_fileglob: ["{{ role_path }}/vars/{{ os }}.yml", "{{ role_path }}/vars/{{ os }}_12.yml"]`,
])("%s", async (task) => {
  const { tree } = imported(role([task, show("{{ a | d(0) }}-{{ b | d(0) }}")], FILES));
  expect([await tree({ os: "Debian" }), await tree({ os: "Arch" })]).toEqual([{ "/a": "1-2" }, { "/a": "0-0" }]);
});

test("with_first_found may find nothing", async () => {
  const task = `include_vars: "{{ item }}", with_first_found: [{ files: ["{{ os }}.yml"], skip: true }]`;
  expect(await imported(role([task, show("{{ a | d(0) }}.")], FILES)).tree({ os: "Arch" })).toEqual({ "/a": "0." });
});

test("set_fact in a loop builds on the turn before, and sets nothing without a turn", async () => {
  const task = `set_fact: { v: "{{ v | default([]) + [item.key] }}" }, with_dict: "{{ all }}", when: item.value`;
  const { tree } = imported(role([task, show("{{ v | join if v is defined else 'none' }}")]));
  expect(await tree({ all: { a: true, b: false, c: true } })).toEqual({ "/a": "ac" });
  expect(await tree({ all: { a: true }, v: ["z"] })).toEqual({ "/a": "za" });
  expect(await tree({ all: {} })).toEqual({ "/a": "none" });
});

test("the variables of a set_fact are written into it, but not for an attribute, a filter or text of their name", async () => {
  const task = `set_fact: { v: "{{ first * 2 }}-{{ [m.first] | first }}-{{ 'first' }}" }, vars: { first: "{{ 1 + 2 }}" }, when: first > 2`;
  expect(await imported(role([task, show("{{ v }}")])).tree({ m: { first: 7 } })).toEqual({ "/a": "6-7-first" });
});
