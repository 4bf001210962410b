// That a quiet SDK registers what a plain one does is part of the comparison in shared-provider.test.ts.
import { expect, test } from "vitest";
import { built, withoutShortcuts, workplace } from "../support.js";

const { withQuietSdk } = built("engine/shortcuts/quiet-sdk.js");

const settings = () => [require("@pulumi/pulumi").log.debug, Error.stackTraceLimit, Error.prepareStackTrace];

test("the process is as it was once the last of several operations has ended, though one fails", async () => {
  workplace();
  const before = settings();
  const during = await withQuietSdk(async () => {
    await expect(withQuietSdk(() => Promise.reject(new Error("failed")))).rejects.toThrow("failed");
    return settings();
  });
  expect(during).not.toEqual(before);
  expect(settings()).toEqual(before);
  expect(await withoutShortcuts(() => withQuietSdk(async () => settings()))).toEqual(before);
});
