import { expect, test } from "vitest";
import { built, withoutShortcuts, workplace } from "../support.js";

const { askForLogin, findLogin } = built("engine/login.js");
const { readLogin } = built("engine/shortcuts/credentials.js");

test("the credentials file names the backend that the engine is logged in to, or none", async () => {
  const { root, pulumi } = workplace();
  const answers = async () => [readLogin(root), await askForLogin(root)];
  expect(await answers()).toEqual([{}, {}]);
  await pulumi(`login file://${root}`);
  expect(await answers()).toEqual([{ backend: `file://${root}` }, { backend: `file://${root}` }]);
  expect(await withoutShortcuts(() => readLogin(root))).toBeUndefined();
  await pulumi("logout");
  expect(await answers()).toEqual([{}, {}]);
});

const ENCRYPTED = JSON.stringify({ $pulumiSecureStore: 1, backend: "unknown", algo: "", nonce: "", data: "" });

test.each([
  ["encrypted", { "home/credentials.json": ENCRYPTED }],
  ["damaged", { "home/credentials.json": '{ "current": ' }],
  ["unreadable", { "home/credentials.json/folder": "" }],
])("credentials that are %s go to the engine, and never pass for no login", async (_kind, files) => {
  const { root } = workplace(files);
  expect(readLogin(root)).toBeUndefined();
  await expect(findLogin(root)).rejects.toThrow(/cannot tell which backend.*credentials/s);
});
