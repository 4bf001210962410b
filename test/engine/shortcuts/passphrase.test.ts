import { existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { built, embeddedEngine, withoutShortcuts, workplace } from "../support.js";

const { decryptState } = built("engine/shortcuts/passphrase.js");

async function stackWith(place, outputs) {
  const engine = await embeddedEngine(place.path("state"));
  const program = async () => outputs(require("@pulumi/pulumi").secret);
  await built("engine").updateStack({ engine, stack: "dev", state: { exists: false }, run: "run" }, program);
  const { deployment } = JSON.parse(await engine.run("dev", ["stack", "export", "--show-secrets"]));
  const stored = await built("engine/shortcuts/file-backend.js").readCheckpoint(engine.project, "dev");
  expect(stored.holdsSecrets).toBe(true);
  return { engine, deployment, read: () => decryptState(engine.project, stored.deployment) };
}

test("secrets are opened as the engine opens them, with the right passphrase alone", async () => {
  const place = workplace();
  const { engine, deployment, read } = await stackWith(place, (secret) => ({
    text: secret('größe <"a"> \u{1f511}\n'),
    map: { ciphertext: "no secret", deep: [secret({ b: 1.5, a: [null, true] })] },
  }));
  expect(JSON.stringify(deployment)).toContain("größe");
  expect(await read()).toEqual(deployment);
  expect(await withoutShortcuts(read)).toBeUndefined();

  vi.stubEnv("PULUMI_CONFIG_PASSPHRASE", undefined);
  expect(await read()).toBeUndefined();
  writeFileSync(place.path("phrase"), "test\n");
  vi.stubEnv("PULUMI_CONFIG_PASSPHRASE_FILE", place.path("phrase"));
  expect(await read()).toEqual(deployment);

  vi.stubEnv("PULUMI_CONFIG_PASSPHRASE", "another");
  expect(await read()).toBeUndefined();
  expect(existsSync(place.path("state/keys"))).toBe(false);
  await expect(built("engine").readStackState(engine, "dev")).rejects.toThrow(/passphrase/);
});

test("a generated passphrase beats the environment's, and only its keys are kept, in private", async () => {
  const place = workplace();
  vi.stubEnv("PULUMI_CONFIG_PASSPHRASE", undefined);
  const { deployment, read } = await stackWith(place, (secret) => ({ text: secret("hidden") }));
  vi.stubEnv("PULUMI_CONFIG_PASSPHRASE", "another");
  expect(await read()).toEqual(deployment);
  const modes = readdirSync(place.path("state/keys")).map((name) => statSync(place.path(`state/keys/${name}`)).mode);
  expect(modes).toEqual([0o100600]);
});
