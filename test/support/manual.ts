import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const root = join(__dirname, "..", "..");

/** Every page of the manual, relative to the checkout. */
export const pages = [
  "README.md",
  ...readdirSync(join(root, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
  ...readdirSync(join(root, "examples")).map((name) => `examples/${name}/README.md`),
];

export function readPage(page: string) {
  return readFileSync(join(root, page), "utf8");
}

/** The code blocks of a page, in one language or in all. */
export function blocks(page: string, language = "\\w*") {
  const found = readPage(page).matchAll(/^```(\w*)\n(.*?)^```$/gms);
  return [...found].filter(([, name]) => new RegExp(`^${language}$`).test(name)).map(([, , code]) => code);
}
