// Turns the events of a failed or recovered transaction into messages.
import { posix } from "node:path";
import { ExitCode, TmplError } from "../common/index.js";
import { pathError, showPath } from "../plan/index.js";
import { commandSeconds, oneLine, type ScriptEvent } from "./shell.js";
import { operationsOf, type Transaction } from "./transaction.js";

/** The exit status of a command that was killed at its deadline, in most shells and in ksh93. */
const killed = ["137", "265"];

const doings: Record<string, string> = {
  folder: "cannot make its folder",
  stage: "cannot write to its folder",
  write: "cannot write it",
  receive: "cannot write it",
  overwrite: "cannot write it",
  fetch: "cannot fetch its earlier version from the journal",
  link: "cannot make the link",
  chown: "cannot set its owner",
  chmod: "cannot set its mode",
  mode: "cannot set its mode",
  inherit: "cannot carry over its ACLs and extended attributes",
  keep: "cannot keep its present version in the journal",
  rename: "cannot replace it",
  remove: "cannot remove it",
  journal: "cannot write to the journal",
  flush: "cannot flush the change to disk",
};

/** Explains the events of a transaction that failed and was undone. */
export function explainFailure(host: string, transaction: Transaction, events: ScriptEvent[]): TmplError {
  const at = events.findIndex(({ kind }) => kind === "failed");
  const [step, subject, status] = events[at].fields;
  const complaint = events[at - 1].text.toString();
  const output = events.find(({ kind }) => kind === "output")?.text.toString() ?? "";
  const ending = killed.includes(status) ? `was killed, or ran out of time` : `failed with exit code ${status}`;

  if (step === "validate") {
    const secret = transaction.steps.some(({ change }) => change.path === subject && change.secret);
    const message = `validate ${ending}, so nothing was changed. Correct the file.${shown(output, secret)}`;
    return pathError(host, subject, message, ExitCode.service);
  }
  if (step === "check" || step === "reload" || step === "health") {
    const secret = transaction.services.some((service) => service.secret);
    const limit = killed.includes(status) && step !== "health" ? ` (${commandSeconds} s)` : "";
    const reloaded = step !== "check" && !events.some(({ kind }) => kind === "unreloaded");
    const restored = `${restoredPaths(transaction)}${reloaded && hasReload(transaction) ? " and reloaded" : ""}`;
    const message = `${step} of the service ${showPath(subject)} ${ending}${limit}. ${restored}.`;
    return new TmplError(ExitCode.service, `${host}: ${message}${shown(output, secret)}`);
  }

  const path =
    culprit(transaction, subject, complaint) ?? (subject || transaction.steps[0]?.change.path || transaction.journal);
  const code = ["chown", "chmod", "mode", "link"].includes(step) ? ExitCode.metadata : ExitCode.write;
  return pathError(host, path, `${explainStep(step, complaint, transaction)} Nothing was changed.`, code);
}

/** What the user should know of an undoing: that it happened, what it set aside, and what would not reload. */
export function recoveryWarnings(events: ScriptEvent[]): string[] {
  const restored = events.flatMap(({ kind, fields }) => (kind === "restored" ? showPath(fields[0]) : [])).join(", ");
  return events.flatMap(({ kind, fields: [subject, detail] }) => {
    switch (kind) {
      case "recovered":
        return `An earlier run was interrupted. What it had left half done was undone${restored ? `: ${restored}` : ""}.`;
      case "rescued":
        return `${showPath(subject)} changed while a run was open; what was displaced is kept at ${showPath(detail)}.`;
      case "obstructed":
        return `${showPath(subject)} is a folder that is not empty, or a special file, so it was left alone.`;
      case "displaced":
        return `A folder above ${showPath(subject)} was replaced while a run was open, so that path was left alone.`;
      case "unreloaded":
        return `The service ${showPath(subject)} did not reload its restored files (exit code ${detail}). Reload it by hand.`;
      default:
        return [];
    }
  });
}

/** "Restored a, b and 3 more". */
export function restoredPaths({ steps }: Transaction): string {
  const paths = steps.filter(({ target }) => target).map(({ change }) => showPath(change.path));
  return `Restored ${paths.slice(0, 3).join(", ")}${paths.length > 3 ? ` and ${paths.length - 3} more` : ""}`;
}

function hasReload({ services }: Transaction): boolean {
  return services.some(({ commands }) => commands.reload);
}

function explainStep(step: string, complaint: string, { journal }: Transaction): string {
  if (step === "copy") {
    const remedy = "Restore the journal from a backup, or remove the path's record there to leave the file as it is.";
    return `an earlier version in ${showPath(journal)} is not what was kept there. ${remedy}`;
  }
  if (step === "unsafe") {
    const problem = "other users can write to its folder, and a private folder that we make there is not ours.";
    return `${problem} Work as the folder's owner with --sudo-user.`;
  }
  if (step === "verify" || (step === "receive" && complaint === "")) {
    return "it did not arrive intact. If its source was changing, run again.";
  }
  // What a tool says ends with the system's reason. The rest names our staged files.
  const cause = /: ([^:\n]+)\n/.exec(complaint)?.[1] ?? complaint;
  return `${doings[step]}: ${oneLine(cause) || "no reason was given"}.${remedyFor(step, cause)}`;
}

function remedyFor(step: string, cause: string): string {
  const inPlace = "in_place writes into the existing file instead.";
  if (/No space|quota/i.test(cause)) return " Free some space on that disk.";
  if (/busy/i.test(cause)) return ` It is a mount point, such as a bind mount; ${inPlace}`;
  if (step === "stage" && /denied|Read-only/.test(cause)) return ` If only the file can be written, ${inPlace}`;
  if (/Read-only/.test(cause)) return " Mount it for writing.";
  if (step === "mode") return " Its file system does not let modes be set: declare none, or the one that it gives.";
  if (step === "chmod" && /not permitted/.test(cause))
    return " It is immutable (see lsattr) or another user's, or its file system does not let modes be set.";
  if (step === "chown" && /not permitted/.test(cause))
    return ` That takes root: use sudo. To keep its owner, ${inPlace}`;
  if (/not permitted/.test(cause)) return " It or its folder is immutable (see lsattr), or it is another user's.";
  return /denied/.test(cause) ? " Use sudo, or a user who may." : "";
}

/** One command serves many files, so only its complaint tells which one failed. */
function culprit(transaction: Transaction, subject: string, complaint: string): string | undefined {
  const named = (path: string): boolean => ["'", ":", '"'].some((end) => complaint.includes(path + end));
  const operations = operationsOf(transaction);
  const folder = operations.find(({ change }) => change.path === subject)?.folder;
  const found =
    operations.find((each) => each.folder === folder && named(`./${posix.basename(each.location)}`)) ??
    operations.find(({ staged, location, target }) => [staged, location, target.copy ?? location].some(named)) ??
    operations.find(({ staged, folder }) => named(posix.dirname(staged)) || named(folder));
  return found?.change.path;
}

function shown(output: string, secret: boolean): string {
  if (output.trim() === "") return "";
  if (secret) return " Its output is hidden, because a file is secret.";
  // bash repeats a line that it cannot parse, and a command may hold a secret.
  const lines = output
    .replace(/^.*eval: line \d+: `.*$/gm, "")
    .trimEnd()
    .split(/\r?\n/)
    .slice(-20);
  return lines.map((line) => `\n  ${line.replace(/(?!\t)\p{Cc}/gu, "?")}`).join("");
}
