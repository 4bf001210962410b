import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { built, embeddedEngine, withoutShortcuts, workplace } from "../support.js";

test("the serialiser is not loaded until it is called, and then gives what it does in a plain SDK", async () => {
  const script = `
    const { withoutSerialiser } = require("./dist/engine/shortcuts/lean-sdk.js");
    const pulumi = withoutSerialiser(() => require("@pulumi/pulumi"));
    const loaded = Object.keys(require.cache).some((path) => path.endsWith("closure/serializeClosure.js"));
    pulumi.runtime.serializeFunction(() => 1).then(({ text }) => console.log(JSON.stringify({ loaded, text })));`;
  const run = async (env) =>
    JSON.parse((await execa("node", ["-e", script], { cwd: join(__dirname, "../../.."), env })).stdout);
  const [ours, theirs] = await Promise.all([run({}), run({ PULUMI_TMPL_NO_SHORTCUTS: "1" })]);
  expect(theirs).toEqual({ loaded: true, text: expect.stringContaining("exports.handler") });
  expect(ours).toEqual({ ...theirs, loaded: false });
});

test("an update that reads no summary stores the outputs and the history that a whole one does", async () => {
  const place = workplace();
  const update = async (state: string) => {
    const engine = await embeddedEngine(place.path(state));
    await built("engine").updateStack({ engine, stack: "dev", state: { exists: false }, run: "run" }, async () => ({
      answer: 42,
    }));
    const ask = async (subject) => JSON.parse(await engine.run("dev", ["stack", subject, "--json"]));
    return [await ask("output"), (await ask("history")).map(({ kind, result }) => `${kind} ${result}`)];
  };
  const theirs = await withoutShortcuts(() => update("theirs"));
  expect(theirs).toEqual([{ answer: 42 }, ["update succeeded"]]);
  expect(await update("ours")).toEqual(theirs);
});
