import { expect, test } from "vitest";
import { built, withoutShortcuts, workplace } from "../support.js";

const { askForLogin } = built("engine/login.js");
const { readLogin } = built("engine/shortcuts/credentials.js");

test("the credentials file names the backend that the engine is logged in to, or none", async () => {
  const { root, pulumi } = workplace();
  const answers = async () => [readLogin(), await askForLogin(root)];
  expect(await answers()).toEqual([{}, {}]);
  await pulumi(`login file://${root}`);
  expect(await answers()).toEqual([{ backend: `file://${root}` }, { backend: `file://${root}` }]);
  expect(await withoutShortcuts(readLogin)).toBeUndefined();
  await pulumi("logout");
  expect(await answers()).toEqual([{}, {}]);
});
