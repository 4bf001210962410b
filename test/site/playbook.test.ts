// An inventory in Ansible's dialect.
import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { chooseTargets } from "../../provider/site/index.js";
import { makeFolder } from "../support/folders.js";

async function choose(files, settings = {}) {
  const folder = makeFolder({ "site/tmpl.yaml": "dialect: ansible\nfiles: []\nadmin: deploy", ...files });
  const warnings = [];
  const given = { config: join(folder, "site"), inventory: join(folder, "inventory/hosts"), ...settings };
  const targets = await chooseTargets(given, "localhost", (_level, message) => warnings.push(message));
  return { folder, targets, warnings };
}

/** Each pair of places sets a variable of its own, each to its name, so that any change of order shows. */
const PLACES = ["inventory", "site"].flatMap((side) =>
  ["group_vars/all", "group_vars/web", "group_vars/www", "host_vars/web1"].map((name) => `${side}/${name}.yml`),
);
const pairs = PLACES.flatMap((one, at) => PLACES.slice(0, at).map((other) => [one, other]));
const layered = {
  "inventory/hosts": "[www]\nweb1\n[web:children]\nwww",
  ...Object.fromEntries(
    PLACES.map((place) => [
      place,
      pairs.flatMap((pair, n) => (pair.includes(place) ? `v${n}: ${place}` : [])).join("\n"),
    ]),
  ),
};

test.skipIf(!process.env.ANSIBLE_BIN)(
  "variables beside the configuration rank as those beside a playbook",
  async () => {
    const { folder, targets } = await choose(layered);
    const env = { PATH: process.env.PATH, LC_ALL: "C.UTF-8", HOME: folder };
    const args = ["-i", "inventory/hosts", "--playbook-dir", "site", "--host", "web1"];
    const expected = JSON.parse(
      execFileSync(`${process.env.ANSIBLE_BIN}/ansible-inventory`, args, { cwd: folder, env, stdio: "pipe" }),
    );
    expect(Object.keys(expected)).toHaveLength(pairs.length);
    expect(targets[0].vars).toMatchObject(expected);
    for (const [name, value] of Object.entries(expected)) expect(targets[0].originsOf(name)[0].place).toContain(value);
  },
);

test("outside the dialect, variables beside the configuration are not read", async () => {
  const { targets } = await choose({ ...layered, "site/tmpl.yaml": "files: []" });
  const sides = Object.entries(targets[0].vars).flatMap(([name, place]) =>
    /^v\d/.test(name) ? dirname(dirname(place)) : [],
  );
  expect(new Set(sides)).toEqual(new Set(["inventory"]));
});

const templated = `all:
  vars:
    address: "127.0.0.{{ number }}"
    ansible_host: "{{ address }}"
    ansible_user: "{{ admin }}"
    ansible_port: "{{ port | default(omit) }}"
    ansible_password: "{{ lookup('env', 'LOGIN_PASSWORD') }}"
    ansible_become: "{{ number > 1 }}"
    ansible_become_password: "{{ ansible_password }}"
  hosts:
    a: { number: 1 }
    b: { number: 2, port: 2222 }
    broken:
`;

test("connection variables are templates, evaluated only for the hosts that are needed", async () => {
  vi.stubEnv("LOGIN_PASSWORD", "p{{w");
  onTestFinished(() => void vi.unstubAllEnvs());
  const { targets, warnings } = await choose({ "inventory/hosts": templated }, { limit: "a" });
  expect([targets[0].connection, await targets[0].connectionOf("b"), warnings]).toEqual([
    { host: "127.0.0.1", user: "deploy", password: "p{{w" },
    { host: "127.0.0.2", user: "deploy", port: 2222, password: "p{{w", sudo: true, sudoPassword: "p{{w" },
    [],
  ]);
  await expect(choose({ "inventory/hosts": templated })).rejects.toThrow(
    /^broken: ansible_host: .*'number' is undefined/,
  );
  await expect(choose({ "inventory/hosts": templated, "site/tmpl.yaml": "files: []" })).rejects.toThrow("plain value");
});

test("a connection variable that needs facts is an error, and a password that is a broken template is not shown", async () => {
  const withHost = (line) => choose({ "inventory/hosts": `all: { hosts: { a: { ${line} } } }` });
  await expect(withHost('ansible_user: "{{ ansible_user_id }}"')).rejects.toThrow("cannot depend on the host's facts");
  await expect(withHost('ansible_password: "hunter{{2 2"')).rejects.toThrow(
    /^a: ansible_password: it is not a template that works\. [^2]*$/,
  );
});
