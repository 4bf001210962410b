import { expect, test, vi } from "vitest";
import { built, withoutShortcuts, workplace } from "../support.js";

const { Engine, readStackConfig } = built("engine");
const { readConfigFiles } = built("engine/shortcuts/config-files.js");

test("a stack's file gives the settings that the engine does, and a secret is left to the engine", async () => {
  const { root, pulumi } = workplace({
    "Pulumi.yaml": "name: app\nruntime: nodejs\nconfig: { config: { value: config } }\n",
  });
  const project = { name: "app", folder: root, backend: `file://${root}`, embedded: false, selfContained: false };
  vi.stubEnv("PULUMI_BACKEND_URL", project.backend);
  await pulumi("stack init dev");
  await pulumi("config set-all --path --plaintext sudo=true --plaintext hosts[0]=web1 --plaintext vars.port=80");
  const settings = async () => (await readStackConfig(new Engine(project, async () => false), "dev")).values;

  expect(readConfigFiles(project, "dev")).toBeDefined();
  expect(await withoutShortcuts(() => readConfigFiles(project, "dev"))).toBeUndefined();
  expect(await settings()).toEqual(await withoutShortcuts(settings));
  expect(await settings()).toMatchObject({ config: `${root}/config`, hosts: ["web1"] });

  await pulumi("config set --secret token hidden");
  expect(readConfigFiles(project, "dev")).toBeUndefined();
});
