import { posix } from "node:path";
import { formatMode } from "../plan/index.js";
import { sharedSteps, stepLine } from "./steps.js";
import { modeOf, type Operation } from "./transaction.js";

/** The steps that change the live paths. */
export function installLines(operations: Operation[]): string[] {
  const doing = (...hows: Operation["how"][]): Operation[] => operations.filter(({ how }) => hows.includes(how));
  const locations = (chunk: Operation[]): string[] => chunk.map(({ location }) => location);
  const isFolder = ({ seen }: Operation): boolean => seen.actual.kind === "folder";
  const inPlace = doing("overwrite", "adjust").flatMap((operation) => {
    const { seen, target, how } = operation;
    if (seen.actual.kind !== "file" || target.kind !== "file") return [];
    const reowned = seen.actual.uid !== target.uid || seen.actual.gid !== target.gid;
    // While it changes, nobody may read the file who may not read both versions.
    const narrow = how === "overwrite" ? seen.actual.mode & (target.mode | 0o700) : seen.actual.mode;
    const setMode = narrow !== target.mode || (target.mode & 0o6000) !== 0;
    return { ...operation, reowned, setMode, narrow: narrow === seen.actual.mode ? "" : formatMode(narrow) };
  });
  return [
    ...sharedSteps(
      "chmod",
      inPlace.filter(({ narrow }) => narrow),
      ({ narrow }) => narrow,
      (chunk, mode) => ["chmod", mode, ...locations(chunk)],
    ),
    ...sharedSteps(
      "chown",
      inPlace.filter(({ reowned }) => reowned),
      ({ chown }) => `${chown}`,
      (chunk, owner) => ["chown -h", owner, ...locations(chunk)],
    ),
    ...doing("overwrite").map(({ change, staged, location }) =>
      stepLine("overwrite", change.path, "overwrite", staged, location),
    ),
    ...sharedSteps(
      "chmod",
      inPlace.filter(({ setMode }) => setMode),
      modeOf,
      (chunk, mode) => ["chmod", mode, ...locations(chunk)],
    ),
    ...sharedSteps(
      "rename",
      doing("rename"),
      ({ folder }) => folder,
      (chunk, folder) => ["move_into", folder, ...chunk.map(({ staged }) => staged)],
    ),
    ...sharedSteps(
      "remove",
      doing("remove").filter((operation) => !isFolder(operation)),
      () => "",
      (chunk) => ["rm -f", ...locations(chunk)],
    ),
    ...sharedSteps(
      "remove",
      doing("remove").filter(isFolder),
      ({ staged }) => posix.dirname(staged),
      (chunk, stage) => ["move_into", stage, ...locations(chunk)],
    ),
  ];
}
