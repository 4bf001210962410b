// Compares the dialect with what Ansible's template task wrote. record.py describes the cases.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { parse } from "yaml";
import { TmplError } from "../../../provider/common/index.js";
import { selectTargets } from "../../../provider/inventory/index.js";
import { Site } from "../support.js";

const inventory = join(__dirname, "inventory.yaml");
const files = readdirSync(join(__dirname, "cases")).map((name) => {
  const source = readFileSync(join(__dirname, "cases", name));
  const recording = JSON.parse(readFileSync(join(__dirname, "recorded", name.replace(/yaml$/, "json")), "utf8"));
  return { name, source, recording, groups: parse(source.toString()) };
});

test("there are at least 400 cases, a quarter of them errors, and each file is recorded as it is now", () => {
  for (const { name, source, recording } of files)
    expect(createHash("sha256").update(source).digest("hex"), name).toBe(recording.sha256);
  const texts = files.flatMap(({ recording }) => recording.groups.flat().map(([, text]) => text));
  expect(texts.length).toBeGreaterThanOrEqual(400);
  expect(texts.filter((text) => text === null).length).toBeGreaterThanOrEqual(texts.length / 4);
});

describe.each(files)("$name", ({ groups, recording }) => {
  test.each(groups.map((group, index) => [group.title, group, recording.groups[index]]))(
    "%s",
    async (_, group, cases) => {
      vi.stubEnv("CASE_VARIABLE", "{{ a }} from outside");
      const entry = { file: "/out/{{ _case }}", src: "{{ _case }}.j2", jinja: group.options };
      const site = new Site({
        "tmpl.yaml": "dialect: ansible\ninclude: [{ role: roles/r }]",
        "roles/r/tmpl.yaml": JSON.stringify({ files: [entry] }),
        "roles/r/tasks/main.yml": "",
        "roles/r/defaults/main.yml": group.defaults ?? "",
        ...Object.fromEntries(cases.map(([template], number) => [`roles/r/templates/${number}.j2`, template])),
        ...group.files,
      });
      const [{ name, vars }] = (await selectTargets({ inventory, hosts: ["web1"], log: () => {} })).selected;
      expect(cases).not.toEqual([]);
      const differences = [];
      for (const [number, [template, expected]] of cases.entries()) {
        const found = await site.text({ name, vars, inventory, codeVars: [{ _case: number }] }).then(
          (text) => text.replaceAll(site.folder, "/site"),
          (error) => (error instanceof TmplError ? error : Promise.reject(error)),
        );
        const isRight = group.refused
          ? expected !== null && found.message?.includes(group.refused)
          : expected === (found instanceof TmplError ? null : found);
        if (!isRight) differences.push(JSON.stringify([template, expected, found.message ?? found]));
      }
      expect(differences).toEqual([]);
      expect(site.probes).toEqual([]);
    },
  );
});
