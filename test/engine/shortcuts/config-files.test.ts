import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { built, projectEngine, withoutShortcuts, workplace } from "../support.js";

const { readConfigValues } = built("engine/config-values.js");
const { readConfigFiles } = built("engine/shortcuts/config-files.js");

const PROJECT = "name: app\nruntime: { name: nodejs, options: { typescript: false } }\nmain: index.cjs\n";

/** Values that must not cost a start of the engine. */
const PLAIN = [
  ...[
    "word",
    "two words",
    "a#b",
    "word # comment",
    "../up",
    ".",
    "~/home",
    "/etc/x",
    "10.0.0.1",
    "25%",
    "a<b>&c",
    "café",
  ],
  ...["true", "false", "0", "80", "-5", "web1:22", '"0027"', "'1_000'", '"2024-01-02"', '"true"', '" a "', "'it''s'"],
  ...['""', '"~"', '"a\\\\b\\"c"', "[]", "[web1, web2]", "[1, '1', false, '']", `'{"b": 1, "a": 2}'`],
  ...["[{ b: 1, a: { z: '<&>', B: 2, a10: 3, a9: 4 } }]", "[{}, []]"],
];
const AWKWARD = [
  ...["0027", "0o27", "0x1F", "0b11", "1_000", "+1", "-0", "1:30"],
  ...["yes", "No", "on", "y", "True", "FALSE", "=", "9007199254740993", "!!str 007", "!!binary aGk=", "'<<'"],
  ...['"a\\tb"', '"\\n a"', '"\\u2028"', "|\n      line\n       more", ">-\n      a\n      b", "a\n      b"],
  ...["1.0", "1.10", "1e3", ".5", "1e21", "null", "~"].map((text) => `[${text}]`),
  ...["[0027, 1_000, yes]", "[{ y: 1, on: 2 }]", "[{ <<: { a: 1 }, b: 2 }]", "[{ é: 1, z: 2, _a: 3 }]"],
];
/** The engine takes these in a stack's file only. */
const OF_STACKS = [
  ...["089", "2024-01-02", "2024-01-02T03:04:05Z", "[2024-01-02]"],
  "1.0",
  "1.10",
  "1e3",
  "",
  "null",
  "{ b: 1, a: 2 }",
  "{ 1: a, 0027: b }",
  "{ secure: 1, a: 2 }",
];

test("the files, or else the engine, give each value as a program gets it", async () => {
  const place = workplace({
    "package.json": "{}",
    "index.cjs": 'require("fs").writeFileSync("seen", JSON.stringify(require("@pulumi/pulumi").runtime.allConfig()));',
  });
  symlinkSync(join(__dirname, "../../../node_modules"), place.path("node_modules"));
  const rows = [
    ...[...PLAIN, ...AWKWARD].flatMap((text, index) =>
      [
        { stack: `app:s${index}: ${text}` },
        { project: `p${index}: ${text}` },
        { project: `d${index}:\n    value: ${text}` },
      ].map((row) => ({ ...row, isPlain: PLAIN.includes(text) })),
    ),
    ...OF_STACKS.map((text, index) => ({ stack: `o${index}: ${text}` })),
    { project: "both: below", stack: "both: above", isPlain: true },
    { project: "typed: { type: string, default: a, description: Some text }", isPlain: true },
    { project: "needed: { type: string }", stack: "needed: given", isPlain: true },
    { project: "other:name: a", stack: "another:name: b", isPlain: true },
    { project: "vars.team: ops" },
    { project: "more.port: '80'", stack: "more: { a: b }" },
    { project: "list[0]: a" },
    { stack: "old:config:name: a" },
    { stack: "first: &same a\n  second: *same" },
  ];
  const write = (chosen) => {
    const config = (side) => chosen.flatMap((row) => (row[side] ? [`  ${row[side]}\n`] : [])).join("") || "  {}\n";
    place.write({
      "Pulumi.yaml": `${PROJECT}config:\n${config("project")}`,
      "Pulumi.dev.yaml": `config:\n${config("stack")}`,
    });
  };
  const texts = (values) => Object.fromEntries(Object.entries(values).map(([key, { value }]) => [key, value]));

  write(rows);
  const engine = projectEngine(place.root);
  const read = texts(await readConfigValues(engine, "dev"));
  await place.pulumi("stack init dev");
  write(rows);
  await place.pulumi("preview");
  const seen = JSON.parse(readFileSync(place.path("seen"), "utf8"));
  expect(seen).toMatchObject({ "app:vars": '{"team":"ops"}', [`app:s${PLAIN.length}`]: "23" });
  expect(read).toEqual(seen);

  const shortcut = () => readConfigFiles(engine.project, place.path("Pulumi.dev.yaml"));
  for (const row of rows) {
    write([row]);
    const values = shortcut();
    if (row.isPlain) expect.soft(values, JSON.stringify(row)).toBeDefined();
    if (values === undefined) continue;
    expect.soft(Object.keys(values), JSON.stringify(row)).not.toEqual([]);
    for (const [key, value] of Object.entries(texts(values))) expect.soft(value, JSON.stringify(row)).toBe(seen[key]);
  }
  write([{ stack: "token: { secure: abc }" }]);
  expect(shortcut()).toBeUndefined();
  write([rows[0]]);
  expect(await withoutShortcuts(shortcut)).toBeUndefined();
});
