import { chmodSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { loadTagged, Vault, Wrapped } from "../../../provider/config/index.js";
import { Dict, repr } from "../../../provider/python/index.js";
import { folderOf } from "../../inventory/support.js";
import { passwords, SECRETS, tagged, unlocked, vaults } from "./support.js";

const open = (vault: Vault, text = vaults.text) => vault.open(text, "v").text;

test.each(tagged)("a tagged value is what Ansible makes of it: $repr", ({ yaml, repr: expected }) => {
  const opened = (value) => {
    if (value instanceof Wrapped) return value.holdsTemplates ? "a template" : value.open();
    if (value instanceof Dict) return new Dict(value.entries().map(([key, item]) => [key, opened(item)]));
    return Array.isArray(value) ? value.map(opened) : value;
  };
  expect(repr(opened(loadTagged({ text: `- ${yaml}\n`, isEncrypted: false }, "v", unlocked()).value))).toBe(expected);
});

test("every password is tried, from files and the environment, whatever their line ends and the vault's", () => {
  const folder = folderOf({ one: ` ${passwords.default}\r\n\n`, two: passwords.prod });
  vi.stubEnv("ANSIBLE_VAULT_PASSWORD_FILE", join(folder, "two"));
  onTestFinished(() => void vi.unstubAllEnvs());
  const vault = Vault.of([join(folder, "missing"), join(folder, "one")]);
  expect(open(vault, vaults.text.replaceAll("\n", "\r\n"))).toBe("TOPSECRET-text");
  expect(open(vault, vaults.prod)).toBe("stage: TOPSECRET-prod\n");
});

test("a program is run once, and only when something is encrypted", () => {
  const folder = folderOf({ "keys-client.sh": `#!/bin/sh\necho "$*" >>"$0.log"; echo '${passwords.default}'` });
  const log = join(folder, "keys-client.sh.log");
  const vault = Vault.of([join(folder, "keys-client.sh")]);
  expect([open(vault, "plain"), existsSync(log)]).toEqual(["plain", false]);
  expect([open(vault), open(vault.with("other"), vaults.digits)]).toEqual(["TOPSECRET-text", "80"]);
  expect(readFileSync(log, "utf8")).toBe("--vault-id default\n");
});

test.each([
  [
    "wrong",
    vaults.prod,
    /^v: cannot be decrypted. The vault password is wrong: tried \S+wrong. Its vault id is "prod"/,
  ],
  ["missing", vaults.text, /missing cannot be read: no such file/],
  ["empty", vaults.text, /empty is empty/],
  ["failing", vaults.text, /failing exited with 3/],
  ["executable", vaults.text, /is no program.*chmod -x/],
  ["wrong", vaults.text.replace(/\n3/, "\n<<<<<<< 3"), /^v: is damaged/],
  ["wrong", vaults.text.replace("AES256", "AES"), /^v: is damaged/],
])("the password file %s gives a clear error (%#)", (name, text, message) => {
  const password = passwords.default;
  const folder = folderOf({ wrong: password, empty: "\n", failing: "#!/bin/sh\nexit 3", executable: password });
  chmodSync(join(folder, "executable"), 0o755);
  const attempt = () => open(Vault.of([join(folder, name)]), text);
  expect(attempt).toThrow(message);
  expect(attempt).not.toThrow(SECRETS);
});
