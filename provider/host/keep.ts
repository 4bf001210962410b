// The lines of a transaction's script that copy what it displaces into the journal.
import { posix } from "node:path";
import type { Step } from "../plan/index.js";
import { fromWithin, sharedSteps, stepLine } from "./steps.js";
import { copyOf, type Transaction } from "./transaction.js";

/**
 * A copy is never a hard link, which a process that holds the file open could still write to. Its digest shows that the
 * file was what the plan took it for.
 */
export function keepLines(transaction: Transaction): string[] {
  const kept = transaction.steps.filter(({ backup }) => backup?.copy && backup.kind !== "folder");
  const copy = (step: Step): string => copyOf(step, transaction) as string;
  const files = kept.flatMap((step) => (step.backup?.kind === "file" ? { ...step, sha256: step.backup.sha256 } : []));
  return [
    ...fromWithin(kept, transaction, (some, nameOf, exposed) =>
      sharedSteps(
        "keep",
        some,
        (step) => posix.dirname(copy(step)),
        (chunk, shelf) => [exposed ? "copy_out" : "copy_into", shelf, ...chunk.map(nameOf)],
      ),
    ),
    ...sharedSteps(
      "guard",
      files,
      () => "",
      (chunk) => ["are_files", chunk.map(({ sha256 }) => `${sha256} `).join(""), ...chunk.map(copy)],
    ),
    ...kept.flatMap((step) => {
      const lasting = `${transaction.journal}/${step.backup?.copy}`;
      return lasting === copy(step) ? [] : stepLine("keep", step.change.path, "keep_as", copy(step), lasting);
    }),
  ];
}
