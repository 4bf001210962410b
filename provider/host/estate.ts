// Passes paths between the journals of two users of one machine, by way of the machine that we run on.

import type { Observation, PlanContext, Step } from "../plan/index.js";
import { contentFromBytes, heldBy, holdersOf, isAmong, makeStep, planInheritance } from "../plan/index.js";
import type { Content } from "../plan/types.js";
import { concatenate } from "./apply.js";
import { merged } from "./batch.js";
import { newTransactionId } from "./ids.js";
import type { Question } from "./inspect.js";
import { inquire, inspect } from "./inspect.js";
import type { JobRequest } from "./job.js";
import type { Remote } from "./shell.js";
import { applying, call, callsOf, recovery, runChecked } from "./shell.js";
import type { Estate, Outcome } from "./types.js";

/** Takes a request to its outcome, together with the others that are in flight. */
type Perform = (request: JobRequest) => Promise<Outcome>;

/** An original passes through our memory, so a larger one stays where it is. */
const largestOriginal = 256 * 1024 * 1024;

export function openEstate(remote: Remote, perform: Perform): Estate {
  const ask = merged((questions: Question[]) => {
    const links = new Set(questions.flatMap((question) => question.links ?? []));
    const rest = questions.map((question) => ({ ...question, links: [] }));
    return inspect(remote, [...rest, { links: [...links], texts: "none" }]);
  });
  const store = merged((copies: { copy: string; content: Content }[]) => storeCopies(remote, copies));
  const findMade = merged(async (folders: string[]) => {
    const events = await runChecked(remote, ["estate"], callsOf("report_made", folders));
    return new Set(events.filter(({ kind }) => kind === "made").map(({ fields }) => fields[0]));
  });
  const markMade = merged((folders: string[]) =>
    runChecked(remote, ["estate", ...recovery], ["lock", ...callsOf("mark_made", folders), "unlock"]),
  );

  return {
    look: (paths, claims) => ask([{ links: paths, owners: claims, texts: "none" }]),

    remnantsOf: (entries) =>
      inquire(remote, {
        questions: [],
        use(inspection) {
          try {
            const recorded = entries.flatMap(({ location }) => [...inspection.treeAt(location).recorded]);
            return inspection.look(recorded).filter(({ record }) => record?.remnant);
          } catch {
            // The host is asked for what was missed.
            return [];
          }
        },
      }),

    async bequeath(records) {
      const originals = records.map(({ record: { original } }) =>
        original?.kind === "file" && original.size <= largestOriginal ? original : undefined,
      );
      const { copies, self } = await ask([
        { copies: originals.flatMap((original) => original?.copy ?? []), texts: "none" },
      ]);
      return records.map((each, at) => {
        const bytes = copies.get(originals[at]?.sha256 ?? "");
        return { ...each, content: bytes && contentFromBytes(bytes), uid: self.uid };
      });
    },

    async inherit(id, scope, bequests) {
      const question: Question = { paths: bequests.map(({ path }) => path), texts: "none" };
      const shelf = `kept/${newTransactionId()}`;
      const stepsIn = (context: PlanContext): ReturnType<typeof planInheritance>[] =>
        bequests.map((bequest) => planInheritance(bequest, shelf, context));
      const rehearsal = stepsIn({ host: remote.name, run: id, inspection: await ask([question]), shelve: () => shelf });
      const copies = rehearsal.flatMap(({ copy }, at) => {
        const { content } = bequests[at];
        return copy && content ? { copy, content } : [];
      });
      if (copies.length > 0) await store(copies);
      const info = { run: id, scope, kind: "up", claims: true } as const;
      return perform({ info, question, plan: (context) => ({ steps: stepsIn(context), problems: [] }) });
    },

    disown(id, claim, locations) {
      const { stack, host } = claim;
      const stepFor = (seen: Observation, context: PlanContext): Step[] => {
        const holders = holdersOf(seen.record);
        const others = holders.filter((holder) => !isAmong(holder, [claim]));
        if (!seen.record || (others.length === holders.length && !seen.record.remnant)) return [];
        const record = others.length > 0 ? heldBy(seen.record, others) : undefined;
        return [makeStep({ path: seen.record.path, seen, record }, context)];
      };
      return perform({
        info: { run: id, scope: { stack, host }, kind: "up", claims: true },
        question: { owners: [claim], paths: locations, texts: "none" },
        plan: (context) => ({
          steps: locations.map((location) => context.inspection.at(location)).flatMap((seen) => stepFor(seen, context)),
          problems: [],
        }),
      });
    },

    madeFolders: async (folders) => {
      const made = await findMade(folders);
      return folders.filter((folder) => made.has(folder));
    },

    adoptFolders: async (folders) => void (await markMade(folders)),
  };
}

/** A copy that no record names yet harms nothing, so this needs no transaction. */
async function storeCopies(remote: Remote, copies: { copy: string; content: Content }[]): Promise<void> {
  const lines = copies.map(({ copy, content }) => call("store_copy", copy, content.size, content.sha256));
  const input = concatenate(copies.map(({ content }) => content));
  await runChecked(remote, [...applying, "estate"], ["lock", ...lines, 'flush -f "$journal"', "unlock"], { input });
}
