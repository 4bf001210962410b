// Asks a host about paths, accounts and the journal, with sh/inspect.sh.

import { ExitCode, groupBy, parentsOf, TmplError } from "../common/index.js";
import type { DeclaredEntry, DeclaredFile } from "../plan/index.js";
import { followsLink, pathsOfEntry, showPath, sweeps } from "../plan/index.js";
import type { Claim, EntrySettings, Scope } from "../plan/types.js";
import { HostInspection } from "./inspection.js";
import { claimFolder, normalizePath, pathKey, scopeId } from "./layout.js";
import { call, type Remote, recovery, requireSuccess, runShell } from "./shell.js";
import { listingLimit } from "./trees.js";

/** What one request needs to know. */
export interface Question {
  files?: DeclaredEntry[];
  /** More paths, whose texts are wanted as for a removal. */
  paths?: string[];
  /** More paths, and where each leads if it is a link. */
  links?: string[];
  /** Every path of these is looked at too. */
  owners?: (Scope | Claim)[];
  /** The same, without their texts. */
  holders?: Scope[];
  /** Locations, which are looked at without following any link. */
  locations?: string[];
  /** Locations below which everything is listed. */
  trees?: string[];
  /** Versions in the journal whose texts are wanted. */
  copies?: string[];
  texts: "none" | "changed" | "all";
}

interface Inquiry<Result> {
  questions: Question[];
  /** Ends an open transaction first. Without it nothing is written, and the answer is what will hold once it has ended. */
  recover?: boolean;
  /** Works with the answer. If it wants more than was asked, the host is asked that too, and it is called again. */
  use(inspection: HostInspection): Result;
}

/** Nothing is locked, so a file may vanish, or a record be half written, just as we read it. */
const attempts = 3;
/** A record may lead to a folder's listing, and that to the paths in it. None of this grows with the paths. */
const mostLooks = 7;

/** Answers all the questions in one round trip, or in a few where one answer says what to ask next. */
export async function inquire<Result>(
  remote: Remote,
  { questions, recover = false, use }: Inquiry<Result>,
): Promise<Result> {
  const warnings: string[] = [];
  const texts = questions.some((question) => question.texts !== "none") ? "changed" : "none";
  const all = [...questions];
  for (let look = 1; ; look++) {
    const inspection = await lookOnce(remote, all, recover, warnings);
    const unseen = inspection.unseen();
    if (unseen.length > 0 && look < mostLooks) {
      all.push({ paths: unseen, links: unseen, texts });
      continue;
    }
    const result = use(inspection.settle());
    const { locations, folders, trees, copies } = inspection.missed;
    if (locations.size + folders.size + trees.size + copies.size === 0 || look >= mostLooks) return result;
    const files = new Map([...folders].map((folder) => [folder.path, { ...folder, purge: undefined }]));
    const outermost = [...trees].filter((tree) => !parentsOf(tree).some((parent) => trees.has(parent)));
    all.push({ locations: [...locations], files: [...files.values()], trees: outermost, copies: [...copies], texts });
  }
}

/** `inquire`, for a caller that needs no more than its questions ask. */
export function inspect(remote: Remote, questions: Question[]): Promise<HostInspection> {
  return inquire(remote, { questions, use: (inspection) => inspection });
}

async function lookOnce(
  remote: Remote,
  questions: Question[],
  recover: boolean,
  warnings: string[],
): Promise<HostInspection> {
  const entries = questions.flatMap(({ files = [] }) => files);
  const listings = [
    ...entries.filter(wantsListing).map(({ path }) => call("list_declared", normalizePath(path))),
    ...questions.flatMap(({ trees = [] }) => trees).map((location) => call("list_tree", location)),
  ];
  const asked = new Set([...entries.map(({ path }) => path), ...questions.flatMap(({ copies = [] }) => copies)]);
  const needs = ["inspect", "sight", ...(listings.length > 0 ? ["trees"] : []), ...(recover ? recovery : ["lock"])];
  const lines = [
    `listing_limit=${listingLimit}`,
    ...(recover ? ["recover_if_needed"] : []),
    "report_host",
    ...accountLines(entries),
    ...questions.flatMap(questionLines),
    "report_queued",
    ...listings,
    // After a recovery there is none to report. A transaction that begins later is met under the lock.
    ...(recover ? [] : ["report_pending"]),
  ];
  for (let attempt = 1; ; attempt++) {
    const events = await runShell(remote, needs, lines);
    if (events.at(-1)?.fields[0] === "unsteady" && attempt < attempts) continue;
    requireSuccess(remote, events);
    const inspection = new HostInspection(remote.name, asked, events, warnings);
    const [damaged] = inspection.damagedRecords;
    // Recovery will mend a record that an interrupted run was writing.
    if (damaged === undefined || inspection.pending?.running === false) return inspection;
    if (attempt < attempts) continue;
    const remedy = "Restore it from a backup, or remove it to make us forget that path.";
    throw new TmplError(ExitCode.write, `${remote.name}: the record ${showPath(damaged)} is damaged. ${remedy}`);
  }
}

function wantsListing(entry: DeclaredEntry): boolean {
  return entry.kind === "absent" || sweeps(entry);
}

function accountLines(files: EntrySettings[]): string[] {
  const named = (name: string | undefined): string[] => (name === undefined || /^\d+$/.test(name) ? [] : [name]);
  const users = files.flatMap(({ owner, loginGroup }) => (loginGroup && owner ? [owner] : named(owner)));
  const groups = files.flatMap(({ group }) => named(group));
  return [
    ...[...new Set(users)].map((user) => call("report_user", user)),
    ...[...new Set(groups)].map((group) => call("report_group", group)),
  ];
}

function questionLines(
  { files = [], paths = [], links = [], locations = [], owners = [], holders = [], copies = [], texts }: Question,
  index: number,
): string[] {
  const anyText = texts === "none" ? "never" : "always";
  const textOf = ({ createOnly, secret }: DeclaredFile): string => {
    if (texts !== "changed") return anyText;
    return createOnly || secret ? "never" : "changed";
  };
  const wants = [
    ...files.map((entry) =>
      entry.kind
        ? want(entry.path, anyText, "", followsLink(entry))
        : want(entry.path, textOf(entry), entry.content.sha256, followsLink(entry)),
    ),
    ...[...files.flatMap((entry) => pathsOfEntry(entry).slice(1)), ...paths].map((path) => want(path, anyText)),
    ...links.map((path) => want(path, "never", "", true)),
  ];
  return [
    `request=${index}`,
    // The host looks at a folder at a time.
    ...[...groupBy(wants, ({ folder }) => folder).values()].flat().map(({ line }) => line),
    ...locations.map((location) => call("look_at", location, anyText)),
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
