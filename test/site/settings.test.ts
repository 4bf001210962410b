import { expect, test } from "vitest";
import { resolveSettings } from "../../provider/site/index.js";
import { passwords, vaults } from "../config/vault/support.js";

const secrets = { values: new Set(), keysOf: () => new Set(), lookUp: () => undefined };
const settingsOf = (values, overrides?) => resolveSettings({ label: "The stack dev", values, secrets }, overrides);
const stored = { config: "config", sudo: true, hosts: { web1: { vars: { port: 1 } }, web2: {} } };

test("a run's overrides beat the stack's settings, and a host that it names keeps its variables", async () => {
  expect(await settingsOf(stored, { sudo: "app", hosts: ["web1", "web3"] })).toEqual({
    config: "config",
    sudo: "app",
    hosts: { web1: { vars: { port: 1 } }, web3: {} },
    secrets,
  });
});

test("a run's inventory stands for the stack's hosts", async () => {
  expect(await settingsOf(stored, { inventory: "hosts.ini" })).toMatchObject({ hosts: undefined });
});

test("a mistake is reported alike whether a program or a stack's configuration made it", async () => {
  const message = 'The stack dev: it has no argument "sudoo". Did you mean "sudo"?';
  await expect(settingsOf({ config: "c", sudoo: true })).rejects.toThrow(message);
  await expect(settingsOf({ sudoo: true }, { config: "c" })).rejects.toThrow(message);
  await expect(settingsOf({}, {})).rejects.toThrow("Name the configuration");
});

test("the argument vaultPassword opens vaults, and is no setting that could be stored", async () => {
  const settings = await settingsOf({ config: "c", vaultPassword: passwords.default });
  expect(settings.vault.open(vaults.digits, "v").text).toBe("80");
  expect(JSON.stringify(settings)).not.toContain(passwords.default);
});
