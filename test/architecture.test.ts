import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

const source = join(__dirname, "..", "provider");

/** A room imports only those after it. */
const ROOMS =
  "index.ts program.ts preload.ts cli fleet engine resources site importer render inventory config host transport plan jinja common python";

/** What may be imported past a room's index.ts and types.ts, and by whom, so that a start loads no more than it needs. */
const SIDE_DOORS = {
  // These load Pulumi's SDK, which a command with no work does without.
  "resources/args.ts": ["index.ts"],
  "resources/classes.ts": ["index.ts"],
  "resources/program.ts": ["program.ts"],
  "resources/register-fleet.ts": ["engine/inline-program.ts"],
  "resources/provider.ts": ["engine/shortcuts/provider-server.ts"],
  // These load zod.
  "site/schema.ts": ["resources/file.ts", "resources/schemas.ts"],
  "config/schema.ts": ["resources/schemas.ts", "site/schema.ts"],
  // These load the rest.
  "preload.ts": ["index.ts", "program.ts"],
  "engine/shortcuts/lean-program.ts": ["preload.ts"],
  "common/code-cache.ts": [
    "cli/bin/mkdot.ts",
    "cli/bin/pulumi-tmpl.ts",
    "cli/bin/tmpl.ts",
    "engine/shortcuts/lean-program.ts",
  ],
  // `render` needs no engine, inventory or resource.
  "fleet/local/index.ts": ["cli/render-action.ts"],
  // The provider needs nothing else of Python.
  "python/values/suggest.ts": ["common/suggest.ts"],
};

const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith(".ts"));
const textOf = (file) => readFileSync(join(source, file), "utf8");
const roomOf = (file) => file.split("/")[0];

/** Types and late imports count too. */
const imports = files.flatMap((file) =>
  [...textOf(file).matchAll(/(?:\bfrom |^import |\bimport\(|\brequire(?:\.resolve)?\()"([^"]+)"/gm)].map(
    ([, specifier]) => ({ file, specifier }),
  ),
);
const ours = imports
  .filter(({ specifier }) => specifier.startsWith(".") && specifier.endsWith(".js"))
  .map(({ file, specifier }) => ({ file, target: join(dirname(file), specifier).replace(/\.js$/, ".ts") }));
const betweenRooms = ours.filter(({ file, target }) => roomOf(file) !== roomOf(target));
const importersOf = (pattern) => imports.filter(({ specifier }) => pattern.test(specifier)).map(({ file }) => file);

test("each room imports only rooms below it", () => {
  const rooms = ROOMS.split(" ");
  expect(new Set(files.map(roomOf))).toEqual(new Set(rooms));
  expect(betweenRooms.length).toBeGreaterThan(100);
  expect(
    betweenRooms.filter(({ file, target }) => rooms.indexOf(roomOf(file)) > rooms.indexOf(roomOf(target))),
  ).toEqual([]);
});

test("the lower rooms stand on no more than they must", () => {
  const allowed = {
    python: [],
    jinja: ["common", "python"],
    plan: ["common"],
    transport: ["common"],
    host: ["common", "plan", "transport"],
    config: ["common", "plan", "python"],
    inventory: ["common", "config", "python", "transport"],
    importer: ["common", "config", "jinja", "plan", "python", "render"],
    render: ["common", "config", "inventory", "jinja", "plan", "python"],
  };
  expect(betweenRooms.filter(({ file, target }) => allowed[roomOf(file)]?.includes(roomOf(target)) === false)).toEqual(
    [],
  );
});

test("no room reaches into another's files, but for the listed side doors", () => {
  const found = {};
  for (const { file, target } of betweenRooms.filter(({ target }) => !/^\w+\/(index|types)\.ts$/.test(target))) {
    found[target] = [...new Set([...(found[target] ?? []), file])].sort();
  }
  expect(found).toEqual(SIDE_DOORS);
});

test("no files import one another in a circle", () => {
  const cleared = new Set();
  const visit = (file, path) => {
    if (cleared.has(file)) return;
    expect(path, `a circle through ${file}`).not.toContain(file);
    for (const { target } of ours.filter((each) => each.file === file)) visit(target, [...path, file]);
    cleared.add(file);
  };
  for (const file of files) visit(file, []);
  expect(cleared.size).toBe(files.length);
});

test("only the resources and the engine import Pulumi", () => {
  expect(new Set(importersOf(/^@pulumi\/.*(?<!package\.json)$/).map(roomOf))).toEqual(new Set(["resources", "engine"]));
});

test("only the command line knows flags, the terminal and Ctrl-C", () => {
  expect(new Set(importersOf(/^(commander|node:readline|node:tty)$/).map(roomOf))).toEqual(new Set(["cli"]));
  const drivers = files.filter((file) => ["fleet", "engine", "site"].includes(roomOf(file)));
  expect(drivers.filter((file) => /process\.(stdout|stderr|argv)|console\.|"SIGINT"/.test(textOf(file)))).toEqual([]);
});

test("the planner starts no process and opens no connection", () => {
  expect(importersOf(/child_process|net|execa|ssh2/).filter((file) => roomOf(file) === "plan")).toEqual([]);
});

test("the provider's process loads nothing that renders", () => {
  const script = 'require("./dist/resources/provider.js"); console.log(Object.keys(require.cache).join("\\n"))';
  const loaded = execFileSync(process.execPath, ["-e", script], { cwd: dirname(source), encoding: "utf8" });
  expect(loaded).toContain("/dist/host/");
  expect(loaded).not.toMatch(/\/dist\/(site|render|jinja|config)\//);
});

test("every shortcut obeys the switch, and has a test of its own name", () => {
  const shortcuts = readdirSync(join(source, "engine/shortcuts")).filter(
    (name) => name.endsWith(".ts") && !["switch.ts", "provider-server.ts"].includes(name),
  );
  expect(shortcuts.filter((name) => !textOf(`engine/shortcuts/${name}`).includes("shortcutsAllowed()"))).toEqual([]);
  expect(readdirSync(join(__dirname, "engine/shortcuts"))).toEqual(
    shortcuts.map((name) => name.replace(".ts", ".test.ts")),
  );
});
