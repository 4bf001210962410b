import { execFileSync } from "node:child_process";
import { expect, onTestFinished, test, vi } from "vitest";
import { siteOf } from "./support.js";

test.each([
  ["domain_join('.a.', 'b.c', 'org.')", "a.b.c.org"],
  ["file_ext('/x.y/a.tar.gz'), file_name('/x.y/a.tar.gz')", "('tar.gz', 'a')"],
  ["file_ext('Makefile'), file_name('.bashrc')", "('', '')"],
  ["get('with-dash'), get('none'), get('gone') is undefined, get('hostname')", "(1, None, True, 'web1')"],
  ["get_ip('localhost'), get_ip('127.0.0.9')", "('127.0.0.1', '127.0.0.9')"],
  ["get_output('echo a; echo b >&2; printf c')", "a\nb\nc"],
  ["read_file('sub/text')", "{{ a }}\nb\n"],
  ["require('none', 'a.b.0.c', 'a.2')", ""],
])("%s gives %j", async (expression, text) => {
  const yaml = "with-dash: 1\nnone:\na: {b: [{c: 0}], 2: x}";
  expect(await siteOf(`{{ ${expression} }}`, yaml, { "sub/text": "{{ a }}\r\nb\r\n" }).text()).toBe(text);
});

test("the path functions give what os.path does", async () => {
  const paths = ["", "/", "//", "a", "a/", "/a", "//a", "a//b", "a/b//", "./a/../b", "/a/b.c"];
  const template = `{% for p in paths %}{{ [path_basename(p), path_dirname(p), path_join(p)] }}
{% for q in paths %}{{ path_join(p, q, 'z') }} {{ path_join(p, q) }};{% endfor %}{% endfor %}`;
  const script = `from os.path import *
for p in ${JSON.stringify(paths)}:
  print([basename(p), dirname(p), join(p)])
  for q in ${JSON.stringify(paths)}: print(join(p, q, 'z'), join(p, q), end=';')`;
  const expected = execFileSync("python3", ["-c", script], { encoding: "utf8" });
  expect(await siteOf(template, `paths: ${JSON.stringify(paths)}`).text()).toBe(expected);
});

test("get_host gives the system resolver's name", async () => {
  const expected = execFileSync("python3", [
    "-c",
    "import socket; print(socket.gethostbyaddr('127.0.0.1')[0], end='')",
  ]);
  expect(await siteOf("{{ get_host('127.0.0.1') }}").text()).toBe(`${expected}`);
});

test("env reads this machine's environment", async () => {
  vi.stubEnv("GREETING", "hi");
  onTestFinished(() => void vi.unstubAllEnvs());
  const template = "{{ env('GREETING') }} {{ env('toString') }} {{ env('NOT_SET', default=[1]) }}";
  expect(await siteOf(template).text()).toBe("hi None [1]");
});

test("get sees what the template has set, in a loop too", async () => {
  const template = "{% set a = 1 %}{% for i in [5] %}{% set b = i %}{{ get('a') }}{{ get('b') }}{% endfor %}";
  expect(await siteOf(template).text()).toBe("15");
});

test("a command that fails still gives its output, with a warning", async () => {
  const site = siteOf("{{ get_output('echo no; exit 3') }}");
  expect(await site.text()).toBe("no\n");
  expect(site.warnings).toEqual(["t: get_output('echo no; exit 3') exited with 3."]);
});

test("print shows a value to the operator and returns None", async () => {
  const site = siteOf("{{ print([1.0, 'a']) }}");
  expect(await site.text()).toBe("None");
  expect(site.printed).toEqual(["[1.0, 'a']"]);
});

test.each([
  ["raise('no port: ' ~ 5)", /^t:2: no port: 5\n {2}2 \| /],
  ["require('a.b.c', 'gone', 'a.items', 'a.b', 'a.b.real')", /not defined: 'a.b.c', 'gone', 'a.items', 'a.b.real'\n/],
  ["read_file('gone')", /^t:2: read_file: gone: cannot be read: no such file/],
  ["parse_yaml('a: [')", /^t:2: parse_yaml: line 1/],
  ["path_join('a', 1)", /expected a string, not 'int'/],
  ["file_ext(gone)", /'gone' is undefined/],
  ["get_ip('::1')", /knows no IPv4 address for '::1'/],
  ["get_output('printf \"\\\\351\"')", /not UTF-8/],
])("%s fails the render", async (expression, message) => {
  const failure = await siteOf(`\n{{ ${expression} }}`, "a: {b: 1}").failure();
  expect(failure).toEqual({ exitCode: 8, message: expect.stringMatching(message) });
});
