// The declarations that the provider's process holds: of the command's stacks, or of the one that the engine runs.

import { readFileSync, statSync } from "node:fs";
import { isPlainObject } from "../common/index.js";
import { decryptBriefings } from "./briefing.js";
import { instruction } from "./command-channel.js";
import { Declarations } from "./declarations.js";
import type { Inputs } from "./state.js";
import { hostNameOf, wishesIn } from "./state.js";

/** By each stack's names, and by the ids of its resources. */
let briefed: { version: string; stacks: Map<string, Declarations> } | undefined;
let own: Declarations | undefined;

/** For a resource whose state or inputs name this stack, which may be a former name. */
export function declarationsOf(stack: string, id = ""): Declarations {
  const stacks = readBriefings();
  if (stacks === undefined) {
    // Without the command, one process serves one stack.
    own ??= new Declarations(stack);
    return own;
  }
  const unknown = (): Declarations =>
    new Declarations(stack).addBriefing({ stack, hosts: [], plan: { formerStacks: [] } });
  // By its id first, since a new stack may have taken its stack's former name.
  return stacks.get(id) ?? stacks.get(stack) ?? unknown();
}

/** Notes what a resource declares, and the briefing that came with it. The command's own says all of that already. */
export function noteInputs(inputs: Inputs): void {
  const declarations = declarationsOf(inputs.stack);
  if (declarations.isPlanned || !isPlainObject(inputs.files) || !isPlainObject(inputs.connection)) return;
  declarations.stack = inputs.stack;
  if (inputs.briefing) declarations.addBriefing(JSON.parse(inputs.briefing));
  const [name, { connection }] = [hostNameOf(inputs), inputs];
  const known = declarations.through(name, connection)?.wishes;
  const neighbours = (inputs.neighbours ?? []).filter(([path]) => !known?.has(path));
  declarations.add({ name, connection, wishes: [...neighbours, ...wishesIn(inputs)] });
}

/** The command writes the file anew for each plan. */
function readBriefings(): Map<string, Declarations> | undefined {
  const [file, key] = [instruction("briefing"), instruction("key")];
  const status = file ? statSync(file, { throwIfNoEntry: false }) : undefined;
  if (!file || !key || !status) return briefed?.stacks;
  const version = `${status.ino} ${status.mtimeMs}`;
  if (briefed?.version !== version) {
    const all = decryptBriefings(readFileSync(file), key).map((briefing) => {
      const { formerStacks = [], resources = [] } = briefing.plan ?? {};
      return {
        keys: [...formerStacks, ...resources],
        declarations: new Declarations(briefing.stack).addBriefing(briefing),
      };
    });
    const stacks = new Map(all.flatMap(({ keys, declarations }) => keys.map((each) => [each, declarations])));
    for (const { declarations } of all) stacks.set(declarations.stack, declarations);
    briefed = { version, stacks };
  }
  return briefed.stacks;
}
