import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { withoutShortcuts, workplace } from "../support.js";

const PROGRAM = `
const { File } = require("pulumi-tmpl");
const isLoaded = Object.keys(require.cache).some((path) => path.endsWith("closure/codePaths.js"));
const pulumi = require("@pulumi/pulumi");
new File("file", { connection: "local", path: __dirname + "/file", inline: "{{ 6 * 7 }}" });
new pulumi.dynamic.Resource({ create: async () => ({ id: "own", outs: {} }) }, "own", { isLoaded });`;

test("a program that is loaded leanly declares what it does otherwise, its own dynamic resources too", async () => {
  const place = workplace({
    "Pulumi.yaml": "name: app\nruntime: { name: nodejs, options: { typescript: false } }\nmain: index.cjs\n",
    "package.json": "{}",
    "index.cjs": PROGRAM,
  });
  const checkout = join(__dirname, "../../..");
  mkdirSync(place.path("node_modules"));
  symlinkSync(checkout, place.path("node_modules/pulumi-tmpl"));
  symlinkSync(join(checkout, "node_modules/@pulumi"), place.path("node_modules/@pulumi"));
  vi.stubEnv("PULUMI_BACKEND_URL", `file://${place.root}`);
  await place.pulumi("stack init dev");
  const preview = async () => {
    const { steps } = JSON.parse(await place.pulumi("preview --json"));
    return Object.fromEntries(steps.map(({ urn, newState }) => [urn.split("::").at(-1), newState.inputs]));
  };
  const [ours, theirs] = [await preview(), await withoutShortcuts(preview)];
  expect(theirs).toMatchObject({ own: { isLoaded: true }, file: { path: place.path("file") } });
  expect(ours).toEqual({ ...theirs, own: { ...theirs.own, isLoaded: false } });
});
