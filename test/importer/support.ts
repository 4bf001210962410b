import { readFileSync } from "node:fs";
import { join } from "node:path";
import { importAnsible } from "../../provider/importer/index.js";
import { Site } from "../render/support.js";
import type { Files } from "../support/folders.js";

/** Imports `site.yml`. Without one, the play gives every host the role `r`. */
export function imported(files: Files) {
  const site = new Site({ "site.yml": "- { hosts: all, roles: [r] }", ...files });
  const result = importAnsible([join(site.folder, "site.yml")]);
  return {
    ...result,
    site,
    read: (name: string) => readFileSync(join(site.folder, name), "utf8"),
    /** The reason of each file task that stays, by its line. */
    reasons: Object.fromEntries(
      result.left
        .filter(({ module }) => /^(?:template|copy|file)$/.test(module))
        .map(({ line, reason }) => [line, reason]),
    ),
    /** What a host gets: a file's text, or another entry's kind, by path. */
    async tree(vars = {}) {
      const entries = await site.entries({ vars });
      return Object.fromEntries(entries.map(({ path, content, kind }) => [path, content ?? kind]));
    },
  };
}

/** The files of the role `r`, with a task on each line. */
export function role(tasks: string[], others: Files = {}) {
  const files = { "tasks/main.yml": tasks.map((task) => `- { ${task} }\n`).join(""), ...others };
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [`roles/r/${name}`, text]));
}
