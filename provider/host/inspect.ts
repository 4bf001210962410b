// Asks a host about paths, accounts and the journal, with sh/inspect.sh.

import { ExitCode, TmplError } from "../common/index.js";
import type { DeclaredFile } from "../plan/index.js";
import { showPath } from "../plan/index.js";
import type { Claim, Scope } from "../plan/types.js";
import { HostInspection } from "./inspection.js";
import { claimFolder, normalizePath, pathKey, scopeId } from "./layout.js";
import { call, type Remote, recovery, requireSuccess, runShell } from "./shell.js";

/** What one request needs to know. */
export interface Question {
  files?: DeclaredFile[];
  /** More paths, whose texts are wanted as for a removal. */
  paths?: string[];
  /** Every path of these is looked at too. */
  owners?: (Scope | Claim)[];
  /** Versions in the journal whose texts are wanted. */
  copies?: string[];
  texts: "none" | "changed" | "all";
}

/** Nothing is locked, so a file may vanish, or a record be half written, just as we read it. */
const attempts = 3;

/** Answers all the questions in one round trip. Only with `recover` is anything written: an open transaction ends. */
export async function inspect(remote: Remote, questions: Question[], recover = false): Promise<HostInspection> {
  const lines = [
    ...(recover ? ["recover_if_needed"] : []),
    "report_host",
    ...accountLines(questions.flatMap(({ files = [] }) => files)),
    ...questions.flatMap(questionLines),
    "report_queued",
    "report_pending",
  ];
  const warnings: string[] = [];
  for (let attempt = 1; ; attempt++) {
    const events = await runShell(remote, recover ? ["inspect", ...recovery] : ["inspect", "lock"], lines);
    if (events.at(-1)?.fields[0] === "unsteady" && attempt < attempts) continue;
    requireSuccess(remote, events);
    const report = new HostInspection(events, warnings);
    const [damaged] = report.damagedRecords;
    // Recovery will mend a record that an interrupted run was writing.
    if (damaged === undefined || (!recover && report.pending && !report.pending.running)) return report;
    if (attempt < attempts) continue;
    const remedy = "Restore it from a backup, or remove it to make us forget that path.";
    throw new TmplError(ExitCode.write, `${remote.name}: the record ${showPath(damaged)} is damaged. ${remedy}`);
  }
}

function accountLines(files: DeclaredFile[]): string[] {
  const named = (name: string | undefined): string[] => (name === undefined || /^\d+$/.test(name) ? [] : [name]);
  const users = files.flatMap(({ owner, loginGroup }) => (loginGroup && owner ? [owner] : named(owner)));
  const groups = files.flatMap(({ group }) => named(group));
  return [
    ...[...new Set(users)].map((user) => call("report_user", user)),
    ...[...new Set(groups)].map((group) => call("report_group", group)),
  ];
}

function questionLines({ files = [], paths = [], owners = [], copies = [], texts }: Question, index: number): string[] {
  const anyText = texts === "none" ? "never" : "always";
  const want = (path: string, wanted: string, follow = false): string =>
    call("want", pathKey(path), normalizePath(path), wanted, ...(follow ? ["follow"] : []));
  const wantedOf = ({ content, createOnly, secret }: DeclaredFile): string => {
    if (texts !== "changed") return anyText;
    return createOnly || secret ? "never" : content.sha256;
  };
  return [
    `request=${index}`,
    ...files.map((file) => want(file.path, wantedOf(file), file.onLink === "follow")),
    ...[...files.flatMap(({ symlink }) => symlink ?? []), ...paths].map((path) => want(path, anyText)),
    ...owners.map((owner) =>
      "resource" in owner
        ? call("owned_by_claim", claimFolder(owner), anyText)
        : call("owned_by_scope", scopeId(owner), anyText),
    ),
    ...copies.map((copy) => call("report_copy", copy)),
  ];
}
