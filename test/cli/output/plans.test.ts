import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { plansToJson } from "../../../provider/cli/output/plan-data.js";
import { printPlans } from "../../../provider/cli/output/plans.js";
import type { HostPlan } from "../../../provider/fleet/types.js";
import type { Change } from "../../../provider/plan/types.js";
import { makeFolder } from "../../support/folders.js";
import { absent, capture, change, file, unchanged } from "./support.js";

function printed(plans: HostPlan[]): string {
  const { terminal, stdout } = capture();
  printPlans(terminal, plans);
  return stdout.text;
}

const shown = (...changes: Change[]): string => printed([{ host: "web1", changes }]);

describe("printPlans", () => {
  it("shows text, owner and mode changes, and a missing final newline", () => {
    const after = file("a\nc", { owner: "www", mode: 0o4750 });
    expect(shown(change(file("a\nb\n"), after, { service: "nginx" })).split("\n")).toEqual([
      "~ update /etc/a (service nginx)",
      "  owner     root:root -> www:root",
      "  mode      0644 -> 4750",
      "  @@ -1,2 +1,2 @@",
      "   a",
      "  -b",
      "  +c",
      "  \\ No newline at end of file",
      "",
      "",
    ]);
  });

  it("prints nothing for what is unchanged, unless it has a warning", () => {
    expect(shown(unchanged)).toBe("");
    expect(shown({ ...unchanged, warnings: ["odd"] })).toBe("= keep /etc/a\n  warning   odd\n\n");
  });

  it.each([
    ["drift", change(file("a"), file("b"), { drift: true }), /drift +changed on the host/],
    ["a file deleted by hand", change(absent, file("b"), { drift: true }), /drift +deleted on the host/],
    ["a takeover", change(file("a"), file("b"), { takeover: true }), /takeover +it exists already/],
    ["a file that becomes empty", change(file("a"), file("")), /warning +the file becomes empty/],
    ["a new empty file", change(absent, file("")), /content +empty\n\n/],
    ["a changed line ending", change(file("a\r\n"), file("a\n")), /-a\\r\n {2}\+a\n/],
    ["a link", change({ kind: "link", target: "/x" }, { kind: "link", target: "/y" }), /was +link to \/x\n.*to \/y/],
    ["a binary file", change(absent, file("abc", { text: undefined })), /\+3 bytes, SHA-256 ba7816bf8f01cfea/],
    ["a newline in a path", change(absent, file("a"), { path: "/a\n+ create /b" }), /^\+ create \/a\\n\+ create/],
  ])("marks %s", (_title, row, expected) => {
    expect(shown(row)).toMatch(expected);
  });

  it("shows a shared change once within 80 columns, though the files differ elsewhere", () => {
    const plans = Array.from({ length: 200 }, (_, index) => {
      const head = `host ${index}\n1\n2\n3\n`;
      return { host: `web${index}`, changes: [change(file(`${head}old\n`), file(head + (index ? "new\n" : "odd\n")))] };
    });
    const text = printed(plans);
    expect(text.match(/\+(new|odd)/g)).toEqual(["+odd", "+new"]);
    expect(text.match(/web\d+/g)).toEqual(plans.map(({ host }) => host));
    expect(Math.max(...text.split("\n").map((line) => line.length))).toBeLessThanOrEqual(80);
  });

  it("gives the same output for any two secrets, as text and as JSON", () => {
    const plans = (...texts: string[]): HostPlan[] =>
      texts.map((text, index) => ({
        host: `web${index}`,
        changes: [change(file(`old ${text}`), file(text, { mode: 0o600 }), { secret: true })],
      }));
    expect(printed(plans("same", "same"))).toBe(printed(plans("hunter2", "another one")));
    expect(plansToJson(plans("same", "same"))).toEqual(plansToJson(plans("hunter2", "another one")));
    expect(printed(plans("a"))).toMatch(/0644 -> 0600\n +content +secret, not shown/);
  });
});

describe("plansToJson", () => {
  it("counts every row and lists the notable ones", () => {
    const [plan] = plansToJson([{ host: "web1", changes: [unchanged, change(absent, file("abc"))] }]);
    expect(plan?.counts).toEqual({ create: 1, update: 0, remove: 0, restore: 0, none: 1 });
    expect(plan?.changes).toMatchObject([{ action: "create", after: { mode: "0644", size: 3 }, contentChanged: true }]);
  });

  it("gives diffs with which git turns the old text into the new", () => {
    const folder = makeFolder();
    const text = fc.string({ unit: fc.constantFrom("a\n", "b\n", "\n", "-", "+\n", "c\r\n"), maxLength: 30 });
    const numbered = (word: string): string => Array.from({ length: 700 }, (_, line) => word + line).join("\n");
    const pairs = [...fc.sample(fc.tuple(text, text), { seed: 1, numRuns: 150 }), [numbered("a"), numbered("b")]];
    const patch = pairs.map(([before = "", after = ""], index) => {
      writeFileSync(join(folder, `${index}`), before);
      const diff = plansToJson([{ host: "a", changes: [change(file(before), file(after))] }])[0]?.changes[0]?.diff;
      return diff === undefined ? "" : `--- a/${index}\n+++ b/${index}\n${diff}`;
    });
    expect(spawnSync("git", ["apply"], { cwd: folder, input: patch.join("") }).status).toBe(0);
    const patched = pairs.map((_, index) => readFileSync(join(folder, `${index}`), "utf8"));
    expect(patched).toEqual(pairs.map(([, after]) => after));
  });
});
