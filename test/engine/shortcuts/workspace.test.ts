import { expect, test } from "vitest";
import { built, projectEngine, withoutShortcuts, workplace } from "../support.js";

const { findSelectedStack } = built("engine");
const { readSelection } = built("engine/shortcuts/workspace.js");

test("the workspace's file names the stack that the engine has selected on this backend, or none", async () => {
  const { root, pulumi } = workplace({ "Pulumi.yml": "name: app\nruntime: nodejs\n" });
  const engine = projectEngine(root);
  const answers = async () => [
    await findSelectedStack(engine),
    await withoutShortcuts(() => findSelectedStack(engine)),
  ];
  expect(await answers()).toEqual([undefined, undefined]);
  await pulumi("stack init web1");
  expect(await answers()).toEqual(["web1", "web1"]);
  expect(readSelection(engine.project)).toEqual({ stack: "organization/app/web1" });
  expect(readSelection({ ...engine.project, backend: "file:///elsewhere" })).toEqual({});
  expect(await withoutShortcuts(() => readSelection(engine.project))).toBeUndefined();
});
