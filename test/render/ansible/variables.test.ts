// Where the dialect's variables come from: their order, secrets and facts.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Site } from "../support.js";
import { one, printing, role, site } from "./support.js";

describe("the order of variables", () => {
  test("a role's condition sees its defaults, and an argument may build on what it hides", async () => {
    const files = role("r", printing("/r", "port"), "enabled: true\nport: 80");
    const yaml = 'include: [{ role: r, when: enabled, vars: { port: "{{ port + 1 }}" } }]';
    expect(await site(yaml, files).text()).toBe("81");
  });

  test("a role's vars beat the play's, and what a role includes reaches only it and later ones", async () => {
    const include = "include: [{ vars: { late: second, both: included } }]\n";
    const files = {
      ...role("first", printing("/first", "[late | default(0), both, play] | join(' ')")),
      ...role("second", include + printing("/second", "late"), "", "play: role"),
      ...role("third", printing("/third", "[late, both] | join(' ')"), "", "both: third"),
    };
    const yaml = "include: [{ vars: { play: play } }, { role: first }, { role: second }, { role: third }]";
    expect(await site(yaml, files).texts()).toEqual({
      "/first": "0 third role",
      "/second": "second",
      "/third": "second included",
    });
  });

  test("once evaluates with what is known at that point, as set_fact does", async () => {
    const yaml = `list: [1]
a: early
include:
  - { vars: { list: "{{ list + [2] }}", seen: "{{ a }}" }, once: true }
  - { vars: { list: "{{ list + [3] }}", a: late }, once: true }
  - { vars: { list: never }, once: true, when: list is not defined }
  - { vars: "{{ lookup('first_found', ['absent'], skip=true) }}" }
${printing("/t", "[list, seen, a, hostvars[inventory_hostname].a]")}`;
    expect(await site(yaml).text()).toBe('[[1, 2, 3], "early", "late", "late"]');
    const plain = new Site({ "tmpl.yaml": "files: []\ninclude: [{ vars: { a: 1 }, once: true }]" });
    expect(await plain.mistakes()).toEqual([expect.stringContaining('"once" needs "dialect: ansible"')]);
  });

  test("vars shows what a template would see, and a value that fails as it is written", async () => {
    const shown = site('files: []\na: 1\nb: "{{ a + 1 }}"\nc: "{{ nowhere }}"');
    const { variables } = await shown.repository.explain(shown.target(), ["b", "c", "hostname"]);
    expect(variables.map(({ setting }) => [setting?.text, setting?.error])).toEqual([
      ["2", undefined],
      ["'{{ nowhere }}'", expect.stringContaining("'nowhere' is undefined")],
      [undefined, undefined],
    ]);
  });
});

describe("secrets", () => {
  const target = { lookUpSecret: () => "s3cr3t-{{ x }}" };
  const users = `password: "{{ secret('db') | b64encode }}"\nusers: [{ name: ann, key: "{{ password }}" }]`;

  test("one stays secret through any number of steps, and only what reads it is secret", async () => {
    const entries = site(`${users}
files:
  - { file: "/name/{{ item.name }}", content: "{{ item.name }} {{ users[0].name }}", loop: "{{ users }}" }
  - { file: "/key/{{ item.name }}", content: "{{ item.key | length }}", loop: "{{ users }}" }
  - { file: /whole, content: "{{ lookup('vars', 'users') | to_json | hash }}" }
  - { file: /raw, content: "{{ secret('db') }}" }`);
    expect((await entries.files(target)).map(({ path, secret }) => [path, secret])).toEqual([
      ["/name/ann", undefined],
      ["/key/ann", true],
      ["/whole", true],
      ["/raw", true],
    ]);
    expect((await entries.texts(target))["/raw"]).toBe("s3cr3t-{{ x }}");
    const { variables } = await entries.repository.explain(entries.target(target), ["users"]);
    expect(variables[0].setting.value).toEqual([{ name: "ann", key: "[secret]" }]);
  });

  test.each([
    'files: [{ file: "/{{ users[0].key }}", content: x }]',
    'files: [{ file: "/{{ item.key }}", content: x, loop: "{{ users }}" }]',
    'files: [{ file: /a, content: x, service: s }]\ndeploy: { services: { s: { reload: "echo {{ password }}" } } }',
    'files: [{ file: /a, content: "{{ {}[password] }}" }]',
    "files: [{ file: /a, content: \"{{ lookup('file', password) }}\" }]",
    'files: [{ file: /a, content: "{{ password | from_json }}" }]',
  ])("none reaches a path, a command or a message: %s", async (yaml) => {
    const { message } = await site(`${users}\n${yaml}`).failure(target);
    expect(message).toContain("secret");
    expect(message).not.toMatch(/s3cr3t|czNjcjN0/);
  });

  test("a secret from code is never taken for a template", async () => {
    const given = {
      codeVars: [{ db: { password: "a{{b", url: "{{ 1 }}" } }],
      secretVars: new Set(["db"]),
      secretValues: ["a{{b"],
    };
    expect(await one("{{ db.password }} {{ db.url }}").entries(given)).toEqual([
      { path: "/t", content: "a{{b 1", secret: true },
    ]);
  });
});

describe("facts", () => {
  const system = "{{ ansible_system }} {{ ansible_facts.system }} {{ ansible_facts['system'] }}";

  test("are fetched once, only if one is read, and a command does not run twice for that", async () => {
    const reading = one(
      `{{ lookup('pipe', 'echo x >>log') }}${system}{{ lookup('pipe', 'echo ' ~ ansible_system ~ ' >>log') }}`,
    );
    expect([await reading.text(), reading.probes.length]).toEqual(["Linux Linux Linux", 1]);
    expect(readFileSync(join(reading.folder, "log"), "utf8")).toBe("x\nLinux\n");
    const unread = one("{{ ansible_user is defined }}", 'unread: "{{ ansible_system }}"');
    expect([await unread.text(), unread.probes]).toEqual(["False", []]);
  });

  test("a variable beats a fact, and ansible_facts stands for them all", async () => {
    expect(await one(system, "ansible_system: Mine").text()).toBe("Mine Linux Linux");
    const offline = one(`${system} {{ ansible_kernel is defined }}`, "ansible_facts: { system: Given }");
    expect([await offline.text(), offline.probes]).toEqual(["Given Given Given False", []]);
  });

  test("one that Ansible has and we lack is an error by name, even under is defined", async () => {
    for (const test of [
      "ansible_devices is defined",
      "ansible_facts.devices | default(1)",
      "'devices' in ansible_facts",
    ])
      expect((await one(`{{ ${test} }}`).failure()).message).toMatch(
        /the fact ansible_(facts.)?devices.* is not supported/,
      );
  });

  test("those of other hosts are fetched on demand, all at once", async () => {
    const fleet = one(
      "{% for h in groups.db if hostvars[h].ansible_system == 'Linux' %}{{ hostvars[h].kind }}{% endfor %}",
    );
    const hostvars = Object.fromEntries(["a", "b", "c"].map((name) => [name, { kind: `${name}{{ ansible_system }}` }]));
    const { probe } = fleet.target();
    const events = [];
    const probeOf = (name) => async (script) => {
      events.push(`asked ${name}`);
      await Promise.resolve();
      events.push("answered");
      return probe(script);
    };
    const vars = { inventory_hostname: "web1", groups: { db: ["a", "b"] }, hostvars };
    expect(await fleet.text({ vars, probeOf })).toBe("aLinuxbLinux");
    expect(events).toEqual(["asked a", "asked b", "answered", "answered"]);
  });
});
