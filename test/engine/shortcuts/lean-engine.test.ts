import { rmSync } from "node:fs";
import { execa } from "execa";
import { expect, test, vi } from "vitest";
import { built, deployFile, embeddedEngine, withoutShortcuts, workplace } from "../support.js";

test("a lean engine stores what a plain one does, and leaves no log", async () => {
  const place = workplace();
  const deploy = async (state: string) => {
    for (const name of ["file", "journal"]) rmSync(place.path(name), { recursive: true, force: true });
    const engine = await embeddedEngine(place.path(state));
    const result = await deployFile(engine, place.path("file"));
    const { PULUMI_HOME = place.path("home"), GOGC } = (await engine.setUp()).environment;
    const logs = (await execa("find", [`${PULUMI_HOME}/`, "-path", "*/logs/*"])).stdout;
    return { ...result, GOGC, hasLog: logs !== "" };
  };
  const [ours, theirs] = [await deploy("ours"), await withoutShortcuts(() => deploy("theirs"))];
  expect(theirs).toMatchObject({ GOGC: undefined, hasLog: true });
  expect(ours).toEqual({ ...theirs, GOGC: "400", hasLog: false });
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
