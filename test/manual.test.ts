import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { buildProgram } from "../provider/cli/main.js";
import { ExitCode } from "../provider/common/errors.js";
import { fileSchema, fileSetSchema } from "../provider/resources/schemas.js";
import { fleetSchema } from "../provider/site/schema.js";
import { blocks, pages, readPage } from "./support/manual.js";
import { yamlKeys } from "./support/surface.js";

const missingFrom = (text: string, words: string[]) => words.filter((word) => !text.includes(word));

test("every link leads to a file, and to a heading of it", () => {
  const anchorsOf = (page) =>
    [...readPage(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const links = pages.flatMap((page) =>
    [
      ...readPage(page)
        .replace(/```.*?```|`[^`\n]*`/gs, "")
        .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
    ].map(([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );
  const broken = links.filter(
    ({ target, anchor }) =>
      !existsSync(join(__dirname, "..", target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(links.length).toBeGreaterThan(30);
  expect(broken).toEqual([]);
  expect(
    missingFrom(
      readPage("README.md"),
      pages.filter((page) => page.startsWith("docs/")),
    ),
  ).toEqual([]);
});

test("every command, flag, exit code, argument and key is in the reference", () => {
  for (const command of buildProgram().commands) {
    const page = readPage(command.name() === "render" ? "docs/render.md" : "docs/cli.md");
    expect(missingFrom(page, [command.name(), ...command.options.map(({ long }) => long)])).toEqual([]);
  }
  expect(
    missingFrom(
      readPage("docs/cli.md").replace(/ +/g, " "),
      Object.values(ExitCode).map((code) => `| ${code} |`),
    ),
  ).toEqual([]);
  const args = [fileSchema, fileSetSchema, fleetSchema].flatMap(({ shape }) => Object.keys(shape));
  expect(
    missingFrom(
      readPage("docs/library.md"),
      args.map((name) => `\`${name}\``),
    ),
  ).toEqual([]);
  expect(
    missingFrom(
      ["configuration", "entries", "roles"].map((page) => readPage(`docs/${page}.md`)).join(),
      yamlKeys().map((path) => path.split(".").at(-1)),
    ),
  ).toEqual([]);
});

test("every command line that the manual or the help shows is one that the command takes", () => {
  let help = "";
  for (const command of [buildProgram(), ...buildProgram().commands]) {
    const before = help.length;
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help.slice(before), command.name()).toMatch(/Examples:\n.*pulumi-tmpl/);
  }
  const shown = [help, ...pages.flatMap((page) => blocks(page))].join("\n");
  const lines = [...shown.matchAll(/^(?:\$ |npx | {2})?pulumi-tmpl ([a-z]+)((?: \S+)*)/gm)];
  expect(lines.length).toBeGreaterThan(40);
  for (const [line, name, rest] of lines) {
    const command = buildProgram().commands.find((each) => each.name() === name);
    const { unknown } = command.parseOptions(rest.split(" ").filter((word) => word !== "" && word !== "--help"));
    expect(unknown, line).toEqual([]);
  }
});

test("no table is padded, or has a row that is too long for an editor", () => {
  const rows = pages.flatMap((page) =>
    readPage(page)
      .split("\n")
      .filter((line) => line.startsWith("|")),
  );
  expect(rows.length).toBeGreaterThan(300);
  expect(rows.filter((row) => row.length > 160 || /\S {3,}\|/.test(row))).toEqual([]);
});
