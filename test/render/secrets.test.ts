import { expect, onTestFinished, test, vi } from "vitest";
import type { Files } from "../support/folders.js";
import { type Site, siteOf, siteWith } from "./support.js";

const password = "hunter2'\"\nsesame";
const target = {
  vars: { db: { password }, plain: 1 },
  secretVars: new Set(["db"]),
  secretValues: [password],
  lookUpSecret: (name: string): string | undefined => (name === "token" ? "opensesame" : undefined),
};

async function secretFiles(files: Files, entries = ["dst: 'f*'"], yaml = ""): Promise<string[]> {
  const rendered = await siteWith(entries, files, yaml).files(target);
  return rendered.filter(({ secret }) => secret).map(({ path }) => path.slice(2));
}

test("a file is secret if it reads one, however it does", async () => {
  const files = {
    f1: "{{ db.password | b64encode }}",
    f2: "{{ get('d' ~ 'b') | length }}",
    f3: "{% include 'f1' %}",
    f4: "{{ secret('token') | upper }}",
    f5: "{{ plain }}{% if false %}{{ db }}{% endif %}",
  };
  expect(await secretFiles(files)).toEqual(["f1", "f2", "f3", "f4"]);
});

test("a file is secret if it says so, or holds one", async () => {
  const files = { a: "", b: "opensesame", c: `x${password}x`, d: "{{ secret('token') }}", e: "" };
  const entries = ["dst: a, secret: true", "dst: b", "dst: c, translate: false", "dst: '[d,e]'"];
  expect(await secretFiles(files, entries)).toEqual(["a", "b", "c", "d"]);
});

test("a secret stays one through a shared variable or an imported module", async () => {
  const files = {
    module: "{% set key = secret('token') | upper %}",
    f1: "{% do list.append(db.password | upper) %}{{ other }}",
    f2: "{{ list }}",
    f3: "{{ other }}",
    f4: "{% import 'module' as m %}{{ m.key }}",
    f5: "{% import 'module' as m %}{{ m.key }}",
  };
  expect(await secretFiles(files, undefined, "list: []\nother: [1]")).toEqual(["f1", "f2", "f4", "f5"]);
});

test("secret() prefers the stack, then the environment, and else says where to set it", async () => {
  vi.stubEnv("TMPL_SECRET_TOKEN", "no");
  vi.stubEnv("TMPL_SECRET_DB_PASS_WORD", "yes");
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await siteOf("{{ secret('token') }} {{ secret('db.pass-word') }}").text(target)).toBe("opensesame yes");
  expect((await siteOf("{{ secret('gone') }}").failure(target)).message).toMatch(/^t:1: .*'gone'.*TMPL_SECRET_GONE/);
});

const library = {
  "a.py": "def show(text):\n  print(text)\n  raise TypeError('bad ' + text)",
  "b.cjs": "exports.fail = (text) => { throw new TypeError('bad ' + text) }",
};

test.each([
  "print(s)",
  "print([s])",
  "raise('bad ' ~ s)",
  "{}[s].x",
  "{}[s] ~ raise('')",
  "[].index(s)",
  "get(s).x",
  "require(s)",
  "secret(s)",
  "read_file(s)",
  "parse_yaml('*' ~ s)",
  "get_output('exit 1 # ' ~ s[:7]) ~ raise('')",
  "'%d' % s",
  "('{' ~ s ~ '}').format()",
  "show(s)",
  "fail(s)",
  "'' }}{% include s %}{{ ''",
])("no form of a secret reaches a message from %s", async (expression) => {
  const lib = /^show/.test(expression) ? "lib: [a.py]" : /^fail/.test(expression) ? "lib: [b.cjs]" : "";
  const said = async (site: Site): Promise<string> =>
    [(await site.failure(target)).message, ...site.printed, ...site.warnings].join("\n");
  for (const value of ["db.password", "db.password | upper"]) {
    const messages = await said(siteOf(`{% set s = ${value} %}{{ ${expression} }}{{ raise('') }}`, lib, library));
    expect(messages).toMatch(/^t:1/);
    expect(messages).not.toMatch(/hunter|sesame/i);
  }
});

test("a secret file's messages keep what its template spells out", async () => {
  const site = siteOf("{{ db.password }}{% do print('half way') %}{{ db.prot.x }}");
  expect((await site.failure(target)).message).toMatch(/^t:1: 'dict object' has no attribute 'prot'/);
  expect(site.printed).toEqual(["half way"]);
});

test("a secret that a file printed before another asked for it is hidden too", async () => {
  const site = siteWith(
    ["dst: '[a,b]'"],
    { a: "{% do print('is ' ~ copy) %}", b: "{{ secret('token') }}" },
    "copy: opensesame",
  );
  await site.files(target);
  expect(site.printed).toEqual(["is [secret]"]);
});

test("a secret in a command is in no argument list", async () => {
  const site = siteOf("{{ get_output('cat /proc/$$/cmdline; echo =' ~ secret('token')) }}");
  expect((await site.text(target)).match(/.?opensesame/g)).toEqual(["=opensesame"]);
});
