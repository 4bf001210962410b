import { execa } from "execa";
import { expect, test, vi } from "vitest";
import { built, embeddedEngine, withoutShortcuts, workplace } from "../support.js";

test("a lean engine collects less garbage, and leaves no log", async () => {
  const place = workplace();
  const update = async (state: string) => {
    const engine = await embeddedEngine(place.path(state));
    await built("engine").updateStack({ engine, stack: "dev", state: { exists: false }, run: "run" }, async () => ({}));
    const { PULUMI_HOME = place.path("home"), GOGC } = (await engine.setUp()).environment;
    const logs = (await execa("find", [`${PULUMI_HOME}/`, "-path", "*/logs/*"])).stdout;
    return { GOGC, hasLog: logs !== "" };
  };
  expect(await update("ours")).toEqual({ GOGC: "400", hasLog: false });
  expect(await withoutShortcuts(() => update("theirs"))).toEqual({ GOGC: undefined, hasLog: true });
});

test("the engine's version is asked once, and is then the one that it tells", async () => {
  const place = workplace();
  const { findCommand } = built("engine/shortcuts/lean-engine.js");
  const { PulumiCommand } = require("@pulumi/pulumi/automation/cmd.js");
  const told = (await place.pulumi("version")).replace(/^v/, "");
  await findCommand({ PulumiCommand });
  const get = vi.spyOn(PulumiCommand, "get");
  expect(await findCommand({ PulumiCommand })).toMatchObject({ command: "pulumi", version: { version: told } });
  expect(get).not.toHaveBeenCalled();

  await withoutShortcuts(() => findCommand({ PulumiCommand }));
  expect(get).toHaveBeenCalledOnce();
  get.mockRestore();
});
