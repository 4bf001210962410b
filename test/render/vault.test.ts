import { join } from "node:path";
import { expect, test } from "vitest";
import { readExtraVariables } from "../../provider/cli/extra-vars.js";
import { Vault } from "../../provider/config/index.js";
import { SECRETS, unlocked, value, vaults } from "../config/vault/support.js";
import { select } from "../inventory/support.js";
import { Site, siteWith } from "./support.js";

function vaultedSite(entries: string[], yaml = "", files = {}, vault = unlocked()) {
  return siteWith(entries, files, yaml, { vault });
}

/** Each file's text by its name, after a `!` if it is secret. */
async function contents(site: Site, target?) {
  const files = await site.files(target);
  return Object.fromEntries(
    files.map(({ path, secret, content }) => [path.slice(2), (secret ? "!" : "") + content.bytes.toString("latin1")]),
  );
}

async function hostOf(site: Site, vault = unlocked()) {
  return (await select({ inventory: join(site.folder, "inventory/hosts"), limit: "a", vault })).first;
}

test("a file is secret just if it reads what a vault holds, and a value that none reads is not decrypted", async () => {
  const site = vaultedSite(
    [
      "file: a, content: '{{ deep.list[0] | lower }}'",
      "file: b, content: '{{ pin + 1 }} {{ db }} {{ user }} {{ port }} {{ folder }}'",
      "file: '{{ name }}', content: 'root 80 /srv/shop'",
      "file: '{{ item.name }}', content: '{{ item.key }}', loop: '{{ users }}'",
    ],
    `include: [secret.yml]\ndb: {host: h}\nname: root\ndeep: {list: [${value("text")}]}\nunread: ${value("prod")}
users: [{name: anna, key: ${value("digits")}}]`,
    { "secret.yml": vaults.variables },
  );
  expect(await contents(site)).toEqual({
    a: "!topsecret-text",
    b: "!73914683 {'host': 'h', 'password': 'TOPSECRET-db'} root 80 /srv/shop",
    root: "root 80 /srv/shop",
    anna: "!80",
  });
  const { variables } = await site.repository.explain(site.target(), []);
  expect(variables.find(({ name }) => name === "deep").setting.value).toEqual({ list: ["[secret]"] });
  expect(JSON.stringify(variables)).not.toMatch(SECRETS);
});

test("defaults, vars, roles, arguments, entries and -e may all be encrypted", async () => {
  const site = vaultedSite(
    [
      `file: content, content: ${value("braces")}`,
      `file: vars, content: '{{ v }}', vars: {v: ${value("text")}}`,
      `file: 'item{{ item.n }}', content: '{{ item.v }}', loop: [{n: 1, v: ${value("text")}}, {n: 2, v: open}]`,
      `dst: this, src: this.j2, key: ${value("text")}`,
      "file: extra, content: '{{ ansible_user }}'",
    ],
    `include: [{defaults: d.yml}, {role: r, vars: {given: ${value("digits")}}}]`,
    {
      "this.j2": "{{ this.key }}",
      "d.yml": vaults.variables,
      "e.yml": vaults.account,
      "r/vars/main.yml": vaults.repeated,
      "r/tmpl.yaml": "files: [{file: role, content: '{{ given }} {{ pin }} {{ a }}'}]",
    },
  );
  const extraVars = readExtraVariables([`@${site.folder}/e.yml`], () => {})(unlocked());
  expect(await contents(site, { extraVars })).toEqual({
    content: "!TOPSECRET {{ a }}",
    vars: "!TOPSECRET-text",
    item1: "!TOPSECRET-text",
    item2: "open",
    this: "!TOPSECRET-text",
    extra: "!admin",
    role: "!80 73914682 {'TOPSECRET': 2}",
  });
  expect(site.warnings).toEqual(["r/vars/main.yml:1:19: a key is repeated, and its last value counts."]);
});

test("through hostvars, only the variable that holds a secret makes a file secret", async () => {
  const site = vaultedSite(
    [
      "file: all, content: '{{ hostvars.b.values() | first }}'",
      "file: one, content: '{{ hostvars.b.key }}'",
      "file: again, content: '{{ hostvars.b.key | length }}'",
      "file: passed, content: '{{ h.key | length }}', vars: {h: '{{ hostvars.b }}'}",
      "file: open, content: '{{ hostvars.b.address }} {{ hostvars | list }}'",
      "file: '{{ hostvars.b.address }}', content: ''",
      "file: other, content: '{{ hostvars.c.stage | default(1) }}', when: asks is defined",
    ],
    "",
    {
      "inventory/hosts": "a\nb\nc",
      "inventory/host_vars/b.yml": `key: ${value("text")}\naddress: there`,
      "inventory/host_vars/c.yml": vaults.prod,
    },
  );
  const host = await hostOf(site);
  expect(await contents(site, host)).toEqual({
    all: "!TOPSECRET-text",
    one: "!TOPSECRET-text",
    again: "!14",
    passed: "!14",
    open: "there ['a', 'b', 'c']",
    there: "",
  });
  expect((await site.failure({ ...host, codeVars: [{ asks: 1 }] })).message).toMatch(/c.yml: cannot be decrypted/);
});

const SOURCES = ["file: t, src: t.j2", "file: b, src: binary, translate: false"];
const sources = { "t.j2": vaults.template, binary: vaults.binary };

test("an encrypted source is decrypted, be it a template or not", async () => {
  const expected = { t: "!TOPSECRET-template 1", b: "!\x00\xffTOPSECRET\r\n" };
  expect(await contents(vaultedSite(SOURCES, "a: 1", sources))).toEqual(expected);
});

test.each([
  ["file: a, content: '{{ {}[pin + 1].x }}'", /has no element \[secret\]/],
  ["file: a, content: '{{ raise(db.password | lower) }}'", /details are hidden/],
  ["file: a, content: '{{ wrong }}'", /the value at tmpl.yaml:4:15 cannot be decrypted. The vault password is wrong/],
  ["file: a, src: failing.j2", /^failing.j2:2: \w+, whose details are hidden because they may quote a vault$/],
  ["file: '{{ folder }}/a', content: x", /"file" is made from a secret/],
  [`file: ${value("text")}, content: x`, /"file" is shown, so it cannot be encrypted/],
  [`dst: ${value("text")}`, /"dst" cannot be an encrypted value/],
  [`file: a, content: x, loop: ${value("text")}`, /"loop" must be a list or a map, not an encrypted value/],
  [`file: a, content: ${value("binary")}`, /is not UTF-8 once it is decrypted/],
])("a failure says why, and shows no secret (%#)", async (entry, reason) => {
  const files = { "d.yml": vaults.variables, "failing.j2": vaults.failing };
  const { message } = await vaultedSite([entry], `include: [{vars: d.yml}]\nwrong: ${value("prod")}`, files).failure();
  expect(message).toMatch(reason);
  expect(message).not.toMatch(/TOPSECRET|7391468/i);
});

test.each([
  ["broken", "i.yml:2:4: once decrypted, this is not valid YAML. Look at it with ansible-vault edit."],
  ["entries", 'i.yml:1:1: "files" cannot be encrypted. Keep only variables in a vault.'],
])("an encrypted include with a mistake is not quoted: %s", async (name, message) => {
  expect(await vaultedSite([], "include: [i.yml]", { "i.yml": vaults[name] }).mistakes()).toEqual([message]);
});

test("with no password, a source stays encrypted, and a value is undefined in an inventory and refused elsewhere", async () => {
  const none = new Vault();
  const site = vaultedSite(
    [SOURCES[1], "file: a, content: '{{ db.key is defined }} {{ db.raw }}'"],
    "",
    {
      ...sources,
      "inventory/hosts": `all: {hosts: {a: {db: {key: ${value("text")}, raw: !unsafe "80"}}}}`,
      "e.yml": `e: ${value("text")}`,
    },
    none,
  );
  const host = await hostOf(site, none);
  expect(await contents(site, host)).toEqual({ b: vaults.binary, a: "False 80" });
  const extraVars = readExtraVariables([`@${site.folder}/e.yml`], () => {})();
  const refusal = { exitCode: 3, message: expect.stringContaining("Give its password with --vault-password-file") };
  expect(await site.failure({ ...host, extraVars })).toEqual(refusal);
  expect(await vaultedSite([], `v: ${value("text")}`, {}, none).failure()).toEqual(refusal);
});

test("in Ansible's dialect, with no password, only what is read fails", async () => {
  const inDialect = (entry) => vaultedSite([entry], `dialect: ansible\nv: ${value("text")}`, sources, new Vault());
  expect(await contents(inDialect("file: a, content: x"))).toEqual({ a: "x" });
  for (const entry of ["file: a, content: '{{ v | default(1) }}'", ...SOURCES]) {
    expect((await inDialect(entry).failure()).message).toContain("is encrypted with Ansible Vault. Give its password");
  }
});

test("in Ansible's dialect, look-ups decrypt, and the values of an encrypted file are templates", async () => {
  const written = [];
  const bytecodeCache = { loadBytecode: () => {}, dumpBytecode: ({ code }) => written.push(code) };
  const files = {
    ...sources,
    "files/key": vaults.text,
    "d.yml": vaults.templated,
    "plain.j2": "{{ url }} {{ raw[0] }}",
    "failing.j2": vaults.failing,
    "inventory/hosts": "a\nc",
    "inventory/host_vars/c.yml": vaults.prod,
  };
  const inDialect = (entries: string) => {
    const yaml = `dialect: ansible\na: 1\nraw: [!unsafe '{{ a }}']\ninclude: [{vars: d.yml}]\nfiles: [${entries}]`;
    return new Site({ "tmpl.yaml": yaml, ...files }, { vault: unlocked(), bytecodeCache });
  };
  const printing = (name, expression) => `{file: ${name}, content: "{{ ${expression} }}"}`;
  const lookUps = [printing("f", "lookup('file', 'key')"), printing("l", "lookup('template', 't.j2')")];
  expect(await contents(inDialect(`{${SOURCES[0]}}, {file: p, src: plain.j2}, ${lookUps}`))).toEqual({
    t: "!TOPSECRET-template 1\n",
    p: "!TOPSECRET-1 {{ a }}",
    f: "!TOPSECRET-text",
    l: "!TOPSECRET-template 1\n",
  });
  expect(written).toHaveLength(1);
  expect(written[0]).not.toMatch(SECRETS);

  const failing = ["unclosed", "nested", "lookup('template', 'failing.j2')", "hostvars.c.stage | default(1)"];
  const site = inDialect(`{file: s, src: failing.j2}, ${failing.map((one, index) => printing(`f${index}`, one))}`);
  const mistakes = await site.mistakes(await hostOf(site));
  expect(mistakes).toHaveLength(5);
  expect(mistakes.at(-1)).toMatch(/c.yml: cannot be decrypted/);
  expect((await site.failure(await hostOf(site))).message).not.toMatch(SECRETS);
});

test("!unsafe needs Ansible's dialect, and is no template in any field", async () => {
  const entries = [
    "file: !unsafe '{{ a }}', content: !unsafe '{{ b }}'",
    "file: b, content: '{{ v }} {{ item }} {{ d.k }}', vars: !unsafe {v: '{{ c }}'}, loop: !unsafe ['{{ d }}']",
  ];
  const files = { "d.yml": "base: &base !unsafe {k: '{{ e }}'}\nd: {<<: *base}" };
  const include = "include: [{defaults: d.yml}]";
  expect(await contents(vaultedSite(entries, `dialect: ansible\n${include}`, files))).toEqual({
    "{{ a }}": "{{ b }}",
    b: "{{ c }} {{ d }} {{ e }}",
  });
  const mistakes = await vaultedSite(entries, include, files).mistakes();
  expect(mistakes.filter((line) => line.includes('needs "dialect: ansible"'))).toHaveLength(5);
});
