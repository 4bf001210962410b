// Finds and removes the copies that a journal would keep for ever, though no record and no rollback needs them.

import { parentsOf } from "../common/index.js";
import { PlanMoved, sha256Of } from "../plan/index.js";
import { call, callsOf, type Remote, recovery, requireSuccess, runChecked, runShell } from "./shell.js";
import { namesIn } from "./tool-output.js";
import type { Spares } from "./types.js";

export async function findSpares(remote: Remote): Promise<Spares> {
  const events = await runChecked(remote, ["prune"], ["report_kept"]);
  const [references, kept] = ["references", "kept"].map((name) => events.find(({ kind }) => kind === name));
  if (!references || !kept) return { copies: [], needed: 0, basis: "" };

  const mentions = references.text.toString().matchAll(/"copy":("kept\/(?:[^"\\\n]|\\.)*")/g);
  const needed = new Set([...mentions].map(([, copy]) => `${references.fields[0]}/${JSON.parse(copy)}`));
  const all = namesIn(kept.text);
  // The copy of a removed folder is needed with all that is in it.
  const copies = all.filter((file) => ![file, ...parentsOf(file)].some((path) => needed.has(path))).sort();
  return { copies, needed: all.length - copies.length, basis: sha256Of(references.text) };
}

export async function discardSpares(remote: Remote, { copies, basis }: Spares): Promise<void> {
  const lines = ["lock", "recover", call("require_references", basis), ...callsOf("discard_copies", copies), "unlock"];
  const events = await runShell(remote, [...recovery, "prune"], lines);
  if (events.at(-1)?.fields[0] === "moved") throw new PlanMoved(`${remote.name}: the journal`);
  requireSuccess(remote, events);
}
