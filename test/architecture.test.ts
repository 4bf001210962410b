import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { expect, test } from "vitest";

const source = join(__dirname, "..", "provider");

/** What each folder may import of ours, besides itself. */
const ALLOWED = {
  "errors.js": [],
  "suggest.js": ["jinja"],
  jinja: [],
  plan: ["errors.js"],
  transport: ["errors.js", "suggest.js"],
  config: ["errors.js", "suggest.js", "jinja", "plan", "transport"],
  render: ["errors.js", "suggest.js", "jinja", "plan", "config"],
  host: ["errors.js", "plan", "transport"],
  resources: ["errors.js", "suggest.js", "plan", "transport", "config", "render", "host"],
  cli: ["errors.js", "jinja", "plan", "transport", "config", "render", "host", "resources"],
  "index.js": ["resources", "config", "transport"],
};

const imports = readdirSync(source, { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) =>
    [
      ...readFileSync(join(source, file), "utf8").matchAll(/(?:\bfrom |^import |\bimport\(|\brequire\()"([^"]+)"/gm),
    ].map(([, specifier]) => ({ file, specifier, folder: file.split("/")[0].replace(/\.ts$/, ".js") })),
  );

test("each folder imports only from those that it stands on", () => {
  const ours = imports.filter(({ specifier }) => specifier.startsWith(".") && specifier.endsWith(".js"));
  const wrong = ours.filter(({ file, specifier, folder }) => {
    const [target] = relative(source, resolve(source, dirname(file), specifier)).split("/");
    return target !== folder && !ALLOWED[folder].includes(target);
  });
  expect(ours.length).toBeGreaterThan(100);
  expect(wrong).toEqual([]);
});

test("only the resources and the commands' engine import Pulumi", () => {
  const importers = imports.filter(({ specifier }) => /^@pulumi\/.*(?<!package\.json)$/.test(specifier));
  expect(new Set(importers.map(({ file }) => dirname(file)))).toEqual(new Set(["resources", "cli/engine"]));
});

test("the planner starts no process and opens no connection", () => {
  const used = imports.filter(({ folder }) => folder === "plan").map(({ specifier }) => specifier);
  expect(used.filter((name) => /child_process|net|execa|ssh2/.test(name))).toEqual([]);
});
