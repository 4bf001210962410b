// Judges each run by the hosts' trees before and after it, its exit code and its output. It reads no state or record.
import { isDeepStrictEqual } from "node:util";
import type { Result } from "./client.js";
import type { Hosts, Tree } from "./hosts.js";
import { Names } from "./output.js";
import { actingUser, declared, type Layout } from "./site.js";
import type { Change, Step } from "./steps.js";

interface Run extends Step, Result {
  before: Tree;
  after: Tree;
  changed: string[];
}

const STACK_TRACE = /^\s+at .*:\d+|^goroutine \d+ |^panic: /m;
/** What a killed script may leave, and recovery may clear, without a word. None may be left after `pulumi-tmpl up`. */
const STAGED = /\/\.pulumi-tmpl-/;

export class Oracle {
  private readonly original: Tree;
  private readonly names = new Names();
  /** The paths that a successful run has put in place, and that have been declared and present ever since. */
  private delivered = new Set<string>();
  /** What plain Pulumi cannot know without a refresh: the work of a hand or of a killed run. */
  private readonly unseen = new Set<string>();
  /** Each path with each content that a run has been given for it. Any other must be written, seen or unseen. */
  private readonly offered = new Set<string>();
  private readonly handEdits = new Map<string, string>();
  private readonly handDeletions = new Set<string>();
  /** The runs that rollbacks would undo, newest last, as far back as we can know. */
  private undoable: Run[] = [];
  /** After a kill or a change of user, a run also does work that is not its own to undo. */
  private isUnsettled = false;
  private user?: string;
  private stateHasClosedDoor = false;
  private stateHasSurplus = false;

  constructor(
    private readonly layout: Layout,
    private readonly hosts: Hosts,
  ) {
    this.original = hosts.snapshot();
  }

  /** A hand keeps to our files: what it did to any other would rightly outlast `destroy`. */
  isOurs({ host, location }: Change["hand"]) {
    return this.delivered.has(`${host}:${location}`);
  }

  /** To be called before the change is made. */
  noteChange({ kind, close, hand }: Change) {
    if (close && this.layout.routes === "inventory") this.stateHasClosedDoor = true;
    if (["drop", "rename", "regroup", "user"].includes(kind)) this.stateHasSurplus = true;
    if (kind === "lose") this.stateHasClosedDoor = false;
    if (!hand) return;
    const key = `${hand.host}:${hand.location}`;
    this.unseen.add(key);
    this.handEdits.delete(this.hosts.snapshot().get(key).content);
    if (hand.text) this.handEdits.set(hand.text, hand.host);
    else {
      this.handDeletions.add(key);
      this.delivered.delete(key);
    }
  }

  /** Gives a line for each rule that the run broke. */
  async judge(step: Step, result: Result, before: Tree) {
    const after = this.hosts.snapshot();
    const run = { ...step, ...result, before, after, changed: differences(before, after) };
    if (actingUser(step.site) !== (this.user ?? actingUser(step.site))) this.unsettle();
    this.user = actingUser(step.site);
    this.names.learn(step.site);
    const faults = [
      ...this.wrongEnding(run),
      ...this.unshown(run),
      ...this.removed(run),
      ...(run.exitCode === 0 ? this.wrongTree(run) : []),
      ...(await this.lostEdits()),
    ];
    this.remember(run);
    return faults;
  }

  private *wrongEnding({ run, exitCode, output, killed }: Run) {
    if (STACK_TRACE.test(output)) yield "It printed a stack trace.";
    // The engine refreshes and deletes with the connection in the state.
    const needsOldDoor = this.stateHasClosedDoor && (run === "refresh" || (run === "pulumi" && this.stateHasSurplus));
    const isUnreachable = needsOldDoor && output.includes("connection refused");
    const hasNoRun =
      run === "rollback" && this.undoable.length === 0 && exitCode === 1 && /no run to undo/.test(output);
    if (exitCode !== 0 && !killed && !isUnreachable && !hasNoRun) yield `It had no reason to exit with ${exitCode}.`;
  }

  private *unshown({ changed, before, after, output }: Run) {
    for (const key of changed.filter((each) => !STAGED.test(each))) {
      if (this.names.shows(output, key, (before.get(key) ?? after.get(key)).kind === "folder")) continue;
      yield `${key} is not in the output, but went from ${show(before.get(key))} to ${show(after.get(key))}.`;
    }
  }

  private *removed({ run, site, after }: Run) {
    if (run === "rollback" || run === "destroy") return;
    for (const key of declared(site).keys()) {
      if (this.delivered.has(key) && !after.has(key)) yield `${key} was removed, though it is still declared.`;
    }
  }

  private *wrongTree({ run, site, before, after }: Run) {
    if (run === "rollback") return yield* this.wrongRollback(before, after);
    const wanted = run === "destroy" ? new Map() : declared(site);
    for (const [key, want] of wanted) {
      if (run === "pulumi" && this.unseen.has(key) && this.offered.has(offer(key, want))) continue;
      const isRight = Object.entries(want).every(([part, value]) => !value || after.get(key)?.[part] === value);
      if (!isRight) yield `${key} is ${show(after.get(key))}, but is declared as ${show(want)}.`;
    }
    // Plain Pulumi gives back only what is in its state. The command asks the hosts.
    if (run === "pulumi" || run === "refresh") return;
    for (const key of differences(this.original, after)) {
      const isNeeded = !this.original.has(key) && [...wanted.keys()].some((each) => each.startsWith(`${key}/`));
      if (wanted.has(key) || isNeeded) continue;
      yield `${key} is not declared, and is ${show(after.get(key))}, but began as ${show(this.original.get(key))}.`;
    }
  }

  private *wrongRollback(before: Tree, after: Tree) {
    const undone = this.undoable.at(-1);
    if (!undone) return;
    for (const key of new Set([...undone.changed, ...differences(before, after)])) {
      const [want, found] = [(undone.changed.includes(key) ? undone.before : before).get(key), after.get(key)];
      if ((want ?? found)?.kind === "folder" || isDeepStrictEqual(want, found)) continue;
      yield `${key} is ${show(found)}, but the rollback should have left ${show(want)}.`;
    }
  }

  private async lostEdits() {
    const faults: string[] = [];
    for (const host of new Set(this.handEdits.values())) {
      const kept = await this.hosts.handEdits(host);
      for (const [text, where] of this.handEdits) {
        if (where === host && !kept.includes(text))
          faults.push(`"${text}" is neither in place nor in a journal of ${host}.`);
      }
    }
    return faults;
  }

  private remember(run: Run) {
    const wanted = declared(run.site);
    const isUpdate = run.run !== "rollback";
    const succeeded = isUpdate && run.exitCode === 0 && !run.killed;
    this.rememberUndoing(run, wanted);
    if (run.killed) for (const key of run.changed) this.unseen.add(key);
    if (isUpdate) for (const [key, want] of wanted) this.offered.add(offer(key, want));
    if (!isUpdate || run.killed) this.stateHasSurplus = true;
    if (succeeded) this.stateHasClosedDoor = this.stateHasSurplus = false;
    if (succeeded && run.run !== "pulumi") this.unseen.clear();
    if (succeeded && run.run === "up") {
      this.isUnsettled = false;
      this.handDeletions.clear();
    }
    const stays = (key) => run.after.has(key) && (isUpdate ? wanted.has(key) : !run.changed.includes(key));
    const arrived = succeeded ? [...wanted.keys()].filter((key) => !this.unseen.has(key)) : [];
    // A killed rollback may have been about to give back any path.
    this.delivered = new Set(!isUpdate && run.killed ? [] : [...this.delivered, ...arrived].filter(stays));
  }

  private rememberUndoing(run: Run, wanted: Map<string, unknown>) {
    // Giving back a file that a hand has deleted leaves no trace in the tree.
    const mayBeInvisible = [...this.handDeletions].some((key) => !wanted.has(key) && !run.after.has(key));
    if (run.killed) this.unsettle();
    else if (run.run === "rollback") this.undoable.pop();
    else if (this.isUnsettled || mayBeInvisible) this.undoable = [];
    else if (run.changed.length > 0) this.undoable.push(run);
  }

  private unsettle() {
    this.isUnsettled = true;
    this.undoable = [];
  }
}

function differences(one: Tree, other: Tree) {
  return [...new Set([...one.keys(), ...other.keys()])].filter(
    (key) => !isDeepStrictEqual(one.get(key), other.get(key)),
  );
}

function offer(key: string, { content, target }: { content?: string; target?: string }) {
  return `${key} ${content ?? target}`;
}

function show(entry?: object) {
  return entry === undefined ? "absent" : JSON.stringify(entry);
}
