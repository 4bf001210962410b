// The lines of a transaction's script that change the live paths.
import { posix } from "node:path";
import { groupBy } from "../common/index.js";
import { attributesOf, formatMode } from "../plan/index.js";
import { folderPrint } from "./guards.js";
import { depthOf, removesFolder } from "./shape.js";
import { inStage, stagesOf } from "./stage.js";
import { fromWithin, type Naming, sharedSteps, stepLine } from "./steps.js";
import { copyOf, modeOf, type Operation, stageIn, type Transaction } from "./transaction.js";

/** What takes a folder's place comes last, when that has been emptied and removed. */
export function installLines(transaction: Transaction, operations: Operation[]): string[] {
  const inPlace = operations.filter(({ how }) => how === "overwrite" || how === "adjust");
  const folders = [...groupBy(operations.filter(removesFolder), depthOf)].sort(([one], [other]) => other - one);
  return [
    ...fromWithin(inPlace, transaction, inPlaceLines),
    ...renameLines(transaction, operations, (each) => !removesFolder(each)),
    ...removalLines(
      transaction,
      operations.filter((each) => each.how === "remove" && !removesFolder(each)),
    ),
    ...folders.flatMap(([, some]) =>
      fromWithin(some, transaction, (group, nameOf) =>
        sharedSteps(
          "remove",
          group,
          (each) => posix.dirname(copyOf(each, transaction) as string),
          (chunk, shelf) => ["remove_folders", shelf, ...chunk.map(nameOf)],
        ),
      ),
    ),
    ...renameLines(transaction, operations, removesFolder),
  ];
}

/** The steps that remove files and links. */
export function removalLines(transaction: Transaction, operations: Operation[]): string[] {
  return fromWithin(operations, transaction, (some, nameOf) =>
    sharedSteps(
      "remove",
      some,
      () => "",
      (chunk) => ["rm -f", ...chunk.map(nameOf)],
    ),
  );
}

function renameLines(transaction: Transaction, operations: Operation[], isDue: (each: Operation) => boolean): string[] {
  const { plain, exposed } = stagesOf(operations, transaction);
  const moves = (some: Operation[], ready: (each: Operation) => string, into?: string): string[] =>
    sharedSteps(
      "rename",
      some.filter(isDue).sort(linksLast),
      ({ folder }) => into ?? folder,
      (chunk, folder) => ["move_into", folder, ...chunk.map(ready)],
    );
  return [
    ...moves(plain, ({ staged }) => staged),
    ...exposed.flatMap(([folder, some], number) =>
      some.some(isDue)
        ? [
            stepLine("guard", "", "return_to_stage", number, stageIn(folder, transaction)),
            ...moves(some, inStage, ".."),
          ]
        : [],
    ),
  ];
}

function inPlaceLines(operations: Operation[], nameOf: Naming, exposed: boolean): string[] {
  const all = operations.flatMap((operation) => {
    const { seen, target, how, staged, chown = "" } = operation;
    const [before, after] = [seen.actual, target].map(attributesOf);
    if (before.mode === undefined || after.mode === undefined) return [];
    const reowned = before.uid !== after.uid || before.gid !== after.gid;
    // While it changes, nobody may read the file who may not read both versions.
    const narrow = how === "overwrite" ? before.mode & (after.mode | 0o700) : before.mode;
    const setsMode = narrow !== after.mode || (after.mode & 0o6000) !== 0;
    return {
      ...operation,
      narrow: narrow === before.mode ? "" : formatMode(narrow),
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
        if (seen.actual.kind === "folder") {
          return stepLine("guard", change.path, "change_folder", location, folderPrint(seen), owner, mode);
        }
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
