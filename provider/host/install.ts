// The lines of a transaction's script that change the live paths.
import { posix } from "node:path";
import { formatMode } from "../plan/index.js";
import { inStage, stagesOf } from "./stage.js";
import { fromWithin, type Naming, sharedSteps, stepLine } from "./steps.js";
import { modeOf, type Operation, stageIn, type Transaction } from "./transaction.js";

export function installLines(transaction: Transaction, operations: Operation[]): string[] {
  const doing = (...hows: Operation["how"][]): Operation[] => operations.filter(({ how }) => hows.includes(how));
  const { plain, exposed } = stagesOf(operations, transaction);
  return [
    ...fromWithin(doing("overwrite", "adjust"), transaction, inPlaceLines),
    ...moveLines(
      plain,
      ({ staged }) => staged,
      ({ location }) => location,
    ),
    ...exposed.flatMap(([folder, some], number) => [
      stepLine("guard", "", "return_to_stage", number, stageIn(folder, transaction)),
      ...moveLines(some, inStage, (each) => `.${inStage(each)}`),
    ]),
    ...fromWithin(
      doing("remove").filter(({ seen }) => seen.actual.kind !== "folder"),
      transaction,
      (some, nameOf) =>
        sharedSteps(
          "remove",
          some,
          () => "",
          (chunk) => ["rm -f", ...chunk.map(nameOf)],
        ),
    ),
  ];
}

/** A new version leaves its stage, and a folder that is removed goes into it. */
function moveLines(some: Operation[], ready: (each: Operation) => string, live: (each: Operation) => string): string[] {
  const moves = (name: string, how: Operation["how"], from: typeof ready, to: typeof ready): string[] =>
    sharedSteps(
      name,
      some.filter((each) => each.how === how).sort(linksLast),
      (each) => posix.dirname(to(each)),
      (chunk, folder) => ["move_into", folder, ...chunk.map(from)],
    );
  return [...moves("rename", "rename", ready, live), ...moves("remove", "remove", live, ready)];
}

function inPlaceLines(operations: Operation[], nameOf: Naming, exposed: boolean): string[] {
  const all = operations.flatMap((operation) => {
    const { seen, target, how, staged, chown = "" } = operation;
    if (seen.actual.kind !== "file" || target.kind !== "file") return [];
    const reowned = seen.actual.uid !== target.uid || seen.actual.gid !== target.gid;
    // While it changes, nobody may read the file who may not read both versions.
    const narrow = how === "overwrite" ? seen.actual.mode & (target.mode | 0o700) : seen.actual.mode;
    const setsMode = narrow !== target.mode || (target.mode & 0o6000) !== 0;
    return {
      ...operation,
      narrow: narrow === seen.actual.mode ? "" : formatMode(narrow),
      owner: reowned ? chown : "",
      source: how === "overwrite" ? staged : "",
      mode: setsMode ? modeOf(operation) : "",
    };
  });
  const together = exposed ? [] : all.filter(({ how }) => how === "adjust");
  const batches = (command: "chown" | "chmod", field: "owner" | "mode"): string[] =>
    sharedSteps(
      command,
      together.filter((each) => each[field]),
      (each) => each[field],
      (chunk, value) => [command, value, ...chunk.map(nameOf)],
    );
  return [
    ...batches("chown", "owner"),
    ...batches("chmod", "mode"),
    ...all
      .filter(({ how }) => exposed || how === "overwrite")
      .map(({ change, location, seen, narrow, owner, source, mode }) => {
        const [command, file] = exposed
          ? ["change_exposed", `${seen.fingerprint.stat}`]
          : ["change_in_place", location];
        return stepLine("guard", change.path, command, location, file, narrow, owner, source, mode);
      }),
  ];
}

/** A link that takes a file's place may lead to that file, until the file's new path has been written. */
function linksLast(one: Operation, other: Operation): number {
  return Number(one.target.kind === "link") - Number(other.target.kind === "link");
}
