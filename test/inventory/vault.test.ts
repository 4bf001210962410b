import { expect, test } from "vitest";
import { holdsVaulted, Vault } from "../../provider/config/index.js";
import { SECRETS, unlocked, value, vaults } from "../config/vault/support.js";
import { inventoryOf, select } from "./support.js";

test.each(["ini", "yaml"])("an encrypted %s inventory connects, and its variables are secret", async (kind) => {
  const { first } = await select({ inventory: inventoryOf(vaults[kind]), vault: unlocked() });
  expect(first.connection).toEqual({ host: "web1", port: 2222, user: "TOPSECRET", password: "TOPSECRET-ssh" });
  expect([first.vaulted, holdsVaulted(first.vars.pin)]).toEqual([["TOPSECRET"], true]);
});

test("a credential that is !vault or !unsafe is no template, in YAML and in JSON", async () => {
  const inventory = inventoryOf("a ansible_become=true", {
    "host_vars/a.yml": `ansible_password: ${value("braces")}\nansible_private_key_passphrase: !unsafe "{{ b }}"`,
    "group_vars/all.json": JSON.stringify({ ansible_become_password: { __ansible_vault: vaults.text } }),
  });
  const { first, warnings } = await select({ inventory, vault: unlocked() });
  expect([first.connection, warnings]).toMatchObject([
    { password: "TOPSECRET {{ a }}", privateKeyPassword: "{{ b }}", sudoPassword: "TOPSECRET-text" },
    [],
  ]);
});

test("a wrong password stops only a run that selects a host that needs it", async () => {
  const inventory = inventoryOf("dev1\nb\n[prod]\nprod1", {
    "group_vars/prod.yml": vaults.prod,
    "host_vars/b.yml": `ansible_password: ${value("prod")}`,
  });
  const options = { inventory, vault: unlocked() };
  expect((await select({ ...options, limit: "dev1" })).names).toEqual(["dev1"]);
  await expect(select({ ...options, limit: "prod" })).rejects.toThrow(/prod.yml: cannot be decrypted.*is wrong/);
  await expect(select({ ...options, limit: "b" })).rejects.toThrow(/b.yml:1:26 cannot be decrypted.*is wrong/);
});

test("a mistake or a conflict quotes nothing that was encrypted", async () => {
  const broken = select({ inventory: inventoryOf("a", { "host_vars/a": vaults.broken }), vault: unlocked() });
  await expect(broken).rejects.toThrow(/a:2:4: once decrypted, this is not valid YAML/);
  await expect(broken).rejects.not.toThrow(SECRETS);
  const hosts = inventoryOf("web1 ansible_user=other", { more: vaults.ini, "host_vars/web1": vaults.repeated });
  const { warnings } = await select({ inventory: hosts.replace(/hosts$/, ""), vault: unlocked() });
  expect(warnings).toEqual([expect.stringContaining("is repeated"), expect.stringContaining("one ansible_user at")]);
  expect(warnings.join()).not.toMatch(SECRETS);
});

test("!unsafe may stand on any part of an inventory", async () => {
  const inventory = inventoryOf('all: !unsafe\n  hosts: a\n  vars: {ansible_user: me, ansible_port: "2222"}');
  expect((await select({ inventory, vault: new Vault() })).first.connection).toEqual({
    host: "a",
    user: "me",
    port: 2222,
  });
});

test("a group's priority may be encrypted, and is a mistake with its place if it cannot be decrypted", async () => {
  const inventory = inventoryOf(
    `a: {hosts: {h: }, vars: {x: a, ansible_group_priority: ${value("digits")}}}\nb: {hosts: {h: }, vars: {x: b}}`,
  );
  expect((await select({ inventory, vault: unlocked() })).first.vars.x).toBe("a");
  for (const vault of [new Vault(), new Vault().with("wrong")]) {
    await expect(select({ inventory, vault })).rejects.toMatchObject({
      exitCode: 4,
      message: expect.stringMatching(/hosts:1:\d+: the value at .* (is encrypted|cannot be decrypted)/),
    });
  }
});
