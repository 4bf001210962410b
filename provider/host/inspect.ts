// Asks a host about paths, accounts and the journal, with sh/inspect.sh.

import { ExitCode, groupBy, TmplError } from "../common/index.js";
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
  /** More paths, and where each leads if it is a link. */
  links?: string[];
  /** Every path of these is looked at too. */
  owners?: (Scope | Claim)[];
  /** The same, without their texts. */
  holders?: Scope[];
  /** Versions in the journal whose texts are wanted. */
  copies?: string[];
  texts: "none" | "changed" | "all";
}

/** Nothing is locked, so a file may vanish, or a record be half written, just as we read it. */
const attempts = 3;

/**
 * Answers all the questions in one round trip, or in a few if a transaction is open or a folder has moved. Only with
 * `recover` is anything written: an open transaction ends. Without it, the answer is what will hold once it has.
 */
export async function inspect(remote: Remote, questions: Question[], recover = false): Promise<HostInspection> {
  const warnings: string[] = [];
  const more: string[] = [];
  const texts = questions.some((question) => question.texts !== "none") ? "changed" : "none";
  for (let look = 1; ; look++) {
    const inspection = await lookOnce(remote, [...questions, { paths: more, links: more, texts }], recover, warnings);
    const unseen = inspection.unseen();
    if (unseen.length === 0 || look === attempts) return inspection.settle();
    more.push(...unseen);
  }
}

async function lookOnce(
  remote: Remote,
  questions: Question[],
  recover: boolean,
  warnings: string[],
): Promise<HostInspection> {
  const lines = [
    ...(recover ? ["recover_if_needed"] : []),
    "report_host",
    ...accountLines(questions.flatMap(({ files = [] }) => files)),
    ...questions.flatMap(questionLines),
    "report_queued",
    // One that begins after our recovery is met under the lock.
    ...(recover ? [] : ["report_pending"]),
  ];
  for (let attempt = 1; ; attempt++) {
    const events = await runShell(remote, ["inspect", "sight", ...(recover ? recovery : ["lock"])], lines);
    if (events.at(-1)?.fields[0] === "unsteady" && attempt < attempts) continue;
    requireSuccess(remote, events);
    const inspection = new HostInspection(events, warnings);
    const [damaged] = inspection.damagedRecords;
    // Recovery will mend a record that an interrupted run was writing.
    if (damaged === undefined || inspection.pending?.running === false) return inspection;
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

function questionLines(
  { files = [], paths = [], links = [], owners = [], holders = [], copies = [], texts }: Question,
  index: number,
): string[] {
  const anyText = texts === "none" ? "never" : "always";
  const textOf = ({ createOnly, secret }: DeclaredFile): string => {
    if (texts !== "changed") return anyText;
    return createOnly || secret ? "never" : "changed";
  };
  const wants = [
    ...files.map((file) => want(file.path, textOf(file), file.content.sha256, file.onLink === "follow")),
    ...[...files.flatMap(({ symlink }) => symlink ?? []), ...paths].map((path) => want(path, anyText)),
    ...links.map((path) => want(path, "never", "", true)),
  ];
  return [
    `request=${index}`,
    // The host looks at a folder at a time.
    ...[...groupBy(wants, ({ folder }) => folder).values()].flat().map(({ line }) => line),
    ...owners.map((owner) =>
      "resource" in owner
        ? call("owned_by_claim", claimFolder(owner), anyText)
        : call("owned_by_scope", scopeId(owner), anyText),
    ),
    ...holders.map((scope) => call("owned_by_scope", scopeId(scope), "never")),
    ...copies.map((copy) => call("report_copy", copy)),
  ];
}

function want(path: string, text: string, digest = "", follow = false): { folder: string; line: string } {
  const normal = normalizePath(path);
  const line = call("want", pathKey(path), normal, text, digest, ...(follow ? ["follow"] : []));
  return { folder: normal.slice(0, normal.lastIndexOf("/")), line };
}
