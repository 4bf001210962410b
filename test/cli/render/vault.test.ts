import { existsSync, mkdirSync } from "node:fs";
import { expect, test } from "vitest";
import { passwords, SECRETS, value, vaults } from "../../config/vault/support.js";
import { Desk } from "./support.js";

const RENDER = "pulumi-tmpl render conf -o out -e @prod.yml";

function vaultedDesk(): Desk {
  return new Desk({
    "conf/tmpl.yaml": `include: [vault.yml]\ntoken: ${value("text")}\nfiles: [{dst: app}]`,
    "conf/vault.yml": vaults.variables,
    "conf/app": "{{ db.password }} {{ token }} {{ stage }}",
    "prod.yml": vaults.prod,
    "default.pass": `${passwords.default}\n`,
    "prod.pass": `${passwords.prod}\n`,
  });
}

test("--vault-password-file opens an include, a value and -e's file, and no secret is shown or logged", () => {
  const desk = vaultedDesk();
  const line = `${RENDER} --vault-password-file default.pass --vault-password-file prod.pass -f logs/log -l debug`;
  mkdirSync(desk.path("logs"));
  const runs = [desk.run(`${line} --dry-run`), desk.run(line)];
  expect(runs).toMatchObject([{ status: 0, stdout: expect.stringContaining("secret, not shown") }, { status: 0 }]);
  expect(desk.tree()).toEqual({ app: "TOPSECRET-db TOPSECRET-text TOPSECRET-prod" });
  expect(JSON.stringify([runs, desk.tree("logs")])).not.toMatch(SECRETS);
});

test.each([
  ["", 4, "prod.yml: is encrypted with Ansible Vault. Give its password with --vault-password-file"],
  ["--vault-password-file default.pass", 3, "The vault password is wrong: tried default.pass."],
  ["--vault-password-file gone", 3, "The password file gone cannot be read"],
])("without the right password (%s), nothing is written", (flags, status, message) => {
  const desk = vaultedDesk();
  const run = desk.run(`${RENDER} ${flags}`.trim());
  expect(run).toEqual({ status, stdout: "", stderr: expect.stringContaining(message) });
  expect(run.stderr).not.toMatch(SECRETS);
  expect(existsSync(desk.path("out"))).toBe(false);
});
