import { describe, expect, it } from "vitest";
import { printHistory } from "../../../provider/cli/output/history.js";
import { printResults, resultsToJson } from "../../../provider/cli/output/results.js";
import { ExitCode, TmplError } from "../../../provider/common/errors.js";
import type { HostResult } from "../../../provider/fleet/types.js";
import type { RunRecord } from "../../../provider/plan/types.js";
import { absent, capture, change, file, unchanged } from "./support.js";

const changes = [change(absent, file("a")), change(file("a"), file("b"), { drift: true }), unchanged];
const results: HostResult[] = [
  { host: "a", status: "applied", changes },
  { host: "b", status: "planned", changes },
  { host: "c", status: "applied", changes: [unchanged] },
  { host: "db", status: "failed", error: new TmplError(ExitCode.service, "db: check failed\nline 3") },
  { host: "e", status: "skipped", reason: "an earlier wave failed" },
];

describe("the closing lines", () => {
  it("give each host's counts or reason, and a total", () => {
    const { terminal, stdout } = capture();
    printResults(terminal, results);
    expect(stdout.text.trimEnd().split("\n")).toEqual([
      "a   1 created, 1 updated, 1 unchanged (1 drifted)",
      "b   1 to create, 1 to update, 1 unchanged (1 drifted)",
      "c   up to date, 1 unchanged",
      "db  failed",
      "  check failed",
      "  line 3",
      "e   skipped: an earlier wave failed",
      "",
      "5 hosts: 1 to change, 1 changed, 1 up to date, 1 failed, 1 skipped",
    ]);
  });

  it("hold a failure's message and exit code as JSON", () => {
    expect(resultsToJson(results).slice(2)).toMatchObject([
      { host: "c", counts: { none: 1 } },
      { host: "db", error: { message: "db: check failed\nline 3", exitCode: 13 } },
      { host: "e", reason: "an earlier wave failed" },
    ]);
  });
});

describe("printHistory", () => {
  it("prints a table for each host, with paths on request", () => {
    const { terminal, stdout } = capture();
    const run: RunRecord = {
      id: "run-1",
      kind: "up",
      time: "2025-01-02T04:04:05+01:00",
      status: "undone",
      paths: changes,
    };
    const histories = [
      { host: "a", runs: [run] },
      { host: "b", runs: [] },
    ];
    printHistory(terminal, histories, { paths: true });
    expect(stdout.text.trimEnd().split("\n")).toEqual([
      "a",
      "  RUN    TIME (UTC)        KIND      STATUS   FILES",
      "  run-1  2025-01-02 03:04  up        undone   +1 ~1",
      "    + /etc/a",
      "    ~ /etc/a",
      "",
      "b",
      "  no runs yet",
    ]);
  });
});
