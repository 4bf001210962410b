import { readFileSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { built, deployFile, embeddedEngine, withoutShortcuts, workplace } from "../support.js";

// One switch turns all the shortcuts off, so this compares the lean engine and the quiet SDK with plain ones too.
test("the shared provider leaves the file, the state and the reports that the engine's own does", async () => {
  const place = workplace();
  const deploy = async (state: string) => {
    for (const name of ["file", "journal"]) rmSync(place.path(name), { recursive: true, force: true });
    const engine = await embeddedEngine(place.path(state));
    const result = await deployFile(engine, place.path("file"));
    const { environment } = await built("engine/provider-setup.js").setUpProvider(engine, { run: "run" });
    return {
      ...result,
      text: readFileSync(place.path("file"), "utf8"),
      shared: "PULUMI_TMPL_PROVIDER_PORT" in environment,
    };
  };
  const [ours, theirs] = [await deploy("ours"), await withoutShortcuts(() => deploy("theirs"))];
  expect(theirs).toMatchObject({
    shared: false,
    text: "text",
    reports: [{ host: "here", changed: [expect.any(String)] }],
  });
  expect(theirs.resources).toHaveLength(4);
  expect(ours).toEqual({ ...theirs, shared: true });
});
