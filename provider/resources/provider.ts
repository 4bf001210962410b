import { randomBytes } from "node:crypto";
import { plainJson } from "../common/index.js";
import type { Host } from "../host/types.js";
import type { CheckResult } from "./check.js";
import { check } from "./check.js";
import { warn } from "./command-channel.js";
import type { Comparison } from "./compare.js";
import { compare } from "./compare.js";
import { isSameRoute } from "./connections.js";
import { noteSources } from "./content.js";
import { deploy } from "./deploy.js";
import { isEvident, noteEvidence } from "./evident-changes.js";
import { giveBack } from "./give-back.js";
import { noteInputs } from "./known-stacks.js";
import { lostJournalWarning } from "./lost-journal.js";
import type { Refreshed } from "./observe.js";
import { observe } from "./observe.js";
import type { Subject } from "./operation.js";
import { forget, journalsOf, operate, requirePlanned, Unfinished } from "./operation.js";
import { reachHost } from "./reach.js";
import type { Inputs, Outputs } from "./state.js";
import { outputsOf } from "./state.js";

/** The dynamic provider behind `File` and `FileSet`. The stub in every stack's state loads it by this name. */
export const provider = {
  async check(previous: Partial<Inputs>, inputs: Inputs): Promise<CheckResult> {
    noteInputs(inputs);
    noteSources(inputs);
    const result = check(previous, inputs);
    noteEvidence(previous, result.inputs);
    return result;
  },

  /** Without `changes`, the engine compares the inputs. */
  diff(id: string, state: Outputs, inputs: Inputs): Promise<Partial<Comparison>> {
    return operate(id, state, async () => {
      const { changes, replaces } = compare(state, inputs);
      return isEvident(inputs) && changes && replaces.length === 0 ? { replaces } : { changes, replaces };
    });
  },

  /** Adopts what is there: Pulumi cannot import a dynamic resource, and it renames by creating. */
  create(inputs: Inputs): Promise<{ id: string; outs: Outputs }> {
    const id = randomBytes(8).toString("hex");
    return operate(id, inputs, async (subject) => {
      requirePlanned(subject);
      return { id, outs: await deploy(subject, inputs) };
    });
  },

  update(id: string, state: Outputs, inputs: Inputs): Promise<{ outs: Outputs }> {
    return operate(id, inputs, async (subject) => {
      requirePlanned(subject);
      return { outs: await deploy(subject, inputs, state) };
    });
  },

  delete(id: string, state: Outputs): Promise<void> {
    return operate(id, state, async (subject) => {
      requirePlanned(subject);
      // With --continue-on-error the engine deletes even so, though what failed may have been this file's successor.
      if (subject.declarations.failed.has(subject.name)) throw new Unfinished([]);
      const { journals, failure } = await journalsOf(subject, state);
      if (journals.length === 0 && failure) return forget(subject, failure);
      const [journal] = journals;
      if (journal?.survey.owned.length === 0) await warnIfLost(subject, journal.host, state);
      await giveBack(subject, state, journals).catch((error) => forget(subject, error));
    });
  },

  read(id: string, state: Outputs): Promise<{ id: string; props?: Outputs; inputs?: Inputs }> {
    return operate(id, state, async (subject) => {
      const found = await refresh(subject, state).catch((error) => forget(subject, error));
      if (found === undefined || found.kind === "gone") return { id: "" };
      if (found.kind === "unchanged") return { id, props: state };
      return {
        id,
        props: plainJson({ ...outputsOf(found.inputs), account: state.account, tentative: state.tentative }),
        inputs: found.inputs,
      };
    });
  },
};

/** The recorded connection is tried first, since that takes one round trip. */
async function refresh(subject: Subject, state: Outputs): Promise<Refreshed> {
  const { claim, name, declarations } = subject;
  const settle = async (host: Host, found: Refreshed): Promise<Refreshed> => {
    if (found.kind === "gone") await warnIfLost(subject, host, state);
    return found;
  };
  const today = declarations.connectionsOf(name);
  if (today.every((each) => isSameRoute(each, state.connection))) {
    const host = reachHost(name, today[0] ?? state.connection);
    const found = await observe(host, claim, state);
    if (found.kind !== "gone" || state.account === undefined) return settle(host, found);
  }
  const { journals, failure } = await journalsOf(subject, state);
  if (journals.length === 0 && failure) throw failure;
  if (journals.length === 0) return { kind: "gone" };
  return settle(journals[0].host, await observe(journals[0].host, claim, state));
}

/** The command has said so with its plan. */
async function warnIfLost({ claim, name, declarations }: Subject, host: Host, outputs: Outputs): Promise<void> {
  if (declarations.isPlanned) return;
  const warning = await lostJournalWarning(host, name, [{ id: claim.resource, outputs }]);
  if (warning) warn(name, warning);
}
