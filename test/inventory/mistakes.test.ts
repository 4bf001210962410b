import { describe, expect, it } from "vitest";
import { messageOf } from "../../provider/common/errors.js";
import { folderOf, inventoryOf, select } from "./support.js";

const VAULT = "$ANSIBLE_VAULT;1.1;AES256";

async function failure(hosts: string, files?: Record<string, string>): Promise<string> {
  const inventory = inventoryOf(hosts, files);
  const message = await select({ inventory }).then(() => "accepted", messageOf);
  return message.replaceAll(inventory.slice(0, -"hosts".length), "");
}

describe("a mistake in an inventory", () => {
  it.each([
    ["", "hosts: has no hosts."],
    ["[my group]\na", "hosts:1: a section is"],
    ["[web\na", "hosts:1: a section is"],
    ["[web:var]\na=1", "hosts:1: a section is"],
    ["[web]\na\n[wbe:vars]\nx=1", 'hosts:3: there is no group "wbe". Did you mean "web"?'],
    ["[a:children]\nmissing", 'hosts:2: there is no group "missing"'],
    ["[a:children]\nb\n[b:children]\na", 'hosts:4: the group "a" would contain itself'],
    ["[web]\na\n[web:vars]\nx: 1", "hosts:4: expected NAME=VALUE"],
    ["[web]\nx=1", "hosts:2: expected a host"],
    ["a x='open", "hosts:1: a quote is not closed"],
    ["a[3:1]", "hosts:1: the range [3:1] is empty"],
    ["a[01:100]", "hosts:1: pad both ends"],
    [
      "all:\n  host:\n    a:",
      'hosts:2:3: a group has only hosts, vars and children, not "host". Did you mean "hosts"?',
    ],
    ["all:\n  hosts:\n    - a", "hosts:2:3: hosts must be a map"],
    ["all:\n  hosts:\n    10:", "hosts:3:5: the name of a host must be text"],
    ["all:\n\thosts:", "hosts:2:1: YAML cannot be indented with a tab"],
  ])("in %j is reported with its place", async (text, start) => {
    expect((await failure(text)).slice(0, start.length)).toBe(start);
  });

  it("is reported with all the others, and never with a password", async () => {
    const message = await failure("a ansible_password=hunter2 hunter3\nb x='", {
      "group_vars/all": "ansible_password: *hunter4",
      "group_vars/ungrouped": "x=1",
    });
    const places = message.split("\n").map((line) => line.split(" ")[0]);
    expect(places).toEqual(["hosts:1:", "hosts:2:", "group_vars/all:1:19:", "group_vars/ungrouped:1:1:"]);
    expect(message).not.toContain("hunter");
  });

  it("names an inventory that is missing", async () => {
    await expect(select({ inventory: `${folderOf({})}/nope` })).rejects.toThrow("nope: cannot be read: no such file");
  });
});

describe("what only Ansible reads", () => {
  it.each([
    ["#!/bin/sh\necho {}", "is an inventory script"],
    ["plugin: amazon.aws.aws_ec2", "is the configuration of an inventory plugin"],
  ])("%j is an error alone, and a warning in a folder", async (text, message) => {
    expect(await failure(text)).toContain(message);
    const { names, warnings } = await select({ inventory: folderOf({ cloud: text, hosts: "a" }) });
    expect([names, warnings]).toEqual([["a"], [expect.stringContaining(message)]]);
  });

  it("an encrypted inventory is an error", async () => {
    expect(await failure(`${VAULT}\n3031`)).toContain("is encrypted with Ansible Vault");
  });

  it("vault files, vault values and templates in values are each named, and ciphertext is never a value", async () => {
    const inventory = inventoryOf("a", {
      "group_vars/all/vault.yml": `${VAULT}\n3031`,
      "group_vars/all/vars.yml": `url: ["{{ host }}"]\ntoken: &t !vault |\n  ${VAULT}\n  3031\nansible_password: *t`,
    });
    const { first, warnings } = await select({ inventory });
    expect(warnings).toEqual([
      expect.stringContaining("vault.yml: is encrypted with Ansible Vault"),
      expect.stringMatching(/is not rendered.*: url\. .*"dialect: ansible"/),
      expect.stringMatching(/!vault values are not read.*: token\.$/),
      expect.stringContaining("ansible_password is encrypted or a template"),
    ]);
    expect([first.connection, first.vars.url]).toEqual([{ host: "a" }, ["{{ host }}"]]);
    expect(() => String(first.vars.token)).toThrow(/vars.yml:2:1 is encrypted/);
  });
});
