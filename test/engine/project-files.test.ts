import { existsSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { built, projectEngine, workplace } from "./support.js";

const { readStackConfig } = built("engine");

test.each([
  ["Pulumi.yml", "name: app\nruntime: nodejs\nconfig: stacks\n", "stacks/Pulumi.dev.yml"],
  ["Pulumi.json", '{ "name": "app", "runtime": "nodejs", "stackConfigDir": "/a/b" }', "a/b/Pulumi.dev.json"],
])("with %s, a stack's settings are read from where the engine writes them", async (name, text, stackFile) => {
  const place = workplace({ [name]: text });
  mkdirSync(dirname(place.path(stackFile)), { recursive: true });
  const engine = projectEngine(place.root);
  await place.pulumi("stack init dev");
  await place.pulumi("config set output /srv");
  expect(existsSync(place.path(stackFile))).toBe(true);
  expect((await readStackConfig(engine, "dev")).values).toEqual({ output: "/srv" });
});

test("a stack's file that cannot be read or decrypted is an error, and never empty", async () => {
  const place = workplace({
    "Pulumi.yaml": "name: app\nruntime: nodejs\n",
    "Pulumi.folder.yaml/file": "",
    "Pulumi.keyless.yaml": "config: { app:vars: { token: { secure: AAAB } } }",
  });
  const engine = projectEngine(place.root);
  await expect(readStackConfig(engine, "folder")).rejects.toThrow("Pulumi.folder.yaml cannot be read");
  await expect(readStackConfig(engine, "keyless")).rejects.toThrow("holds secrets, and their key was in a state");
});
