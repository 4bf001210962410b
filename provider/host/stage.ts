// The lines of a transaction's script that put new versions beside their destinations.
import { isUtf8 } from "node:buffer";
import { posix } from "node:path";
import { groupBy } from "../common/index.js";
import { attributesOf, formatMode, isFolderAlone } from "../plan/index.js";
import type { Content } from "../plan/types.js";
import { byExposure, sharedSteps, stepLine, withoutRoot } from "./steps.js";
import { isStaged, modeOf, type Operation, stageIn, type Transaction } from "./transaction.js";
import { withPath } from "./validation.js";

/** Up to these sizes, content is part of the script and costs no fork. A binary byte takes five there. */
const inlineTextLimit = 1024 * 1024;
const inlineBinaryLimit = 8 * 1024;
const gibibyte = 2 ** 30;

/** An operation, with its paths as the script names them from where it stands. */
interface Staging extends Operation {
  /** The new version, and the one that it replaces. */
  ready: string;
  live: string;
}

/** The steps that make every new version ready, and the content that they read from the script's input, in order. */
export function stageLines(transaction: Transaction, operations: Operation[]): { lines: string[]; input: Content[] } {
  const input: Content[] = [];
  const validations = (some: Staging[]): string[] =>
    some.flatMap(({ validate, ready, staged, sibling, change, seen }) => {
      if (!validate) return [];
      const [name, ...folders] =
        ready === staged ? ["validate"] : ["validate_exposed", ...(seen.exposure?.loose ?? [])];
      return `command_${stepLine("validate", change.path, name, ready, sibling, withPath(validate, sibling), ...folders)}`;
    });
  const linesOf = (some: Staging[]): string[] => {
    const staged = some.filter(isStaged);
    return [...contentLines(staged, transaction, input), ...validations(staged)];
  };

  const { plain, exposed } = stagesOf(operations, transaction);
  const absolute = [...plain, ...operations.filter(({ how }) => how === "overwrite")];
  const lines = [
    ...folderLines(plain),
    ...linesOf(absolute.map((each) => ({ ...each, ready: each.staged, live: each.location }))),
    ...exposed.flatMap(([folder, some], number) => [
      stepLine("folder", some[0].change.path, "enter_making", withoutRoot(folder), "ours"),
      stepLine("stage", some[0].change.path, "open_stage", stageIn(folder, transaction)),
      `note_stage ${number}`,
      ...linesOf(some.map((each) => ({ ...each, ready: inStage(each), live: `.${inStage(each)}` }))),
    ]),
  ];
  return { lines, input };
}

/** The operations that have a stage beside their path. An exposed folder's stage is known by its place in this list. */
export function stagesOf(operations: Operation[], transaction: Transaction): ReturnType<typeof byExposure<Operation>> {
  return byExposure(
    operations.filter(({ how }) => how === "rename"),
    transaction,
  );
}

/** An operation's new version, for a script that stands in its stage. */
export function inStage({ location }: Operation): string {
  return `./${posix.basename(location)}`;
}

function folderLines(operations: Operation[]): string[] {
  const folders = [...new Map(operations.map((one) => [one.folder, one])).values()];
  const together = (): string => "";
  return [
    ...sharedSteps("folder", folders, together, (chunk) => ["make_folders", ...chunk.map(({ folder }) => folder)]),
    ...sharedSteps("stage", folders, together, (chunk) => [
      "make_stages",
      ...chunk.map(({ staged }) => posix.dirname(staged)),
    ]),
  ];
}

function contentLines(all: Staging[], { journal }: Transaction, input: Content[]): string[] {
  const files = all.filter(({ target }) => target.kind === "file");
  const renamed = all.filter(({ how }) => how === "rename");
  const stageOf = ({ ready }: Staging): string => posix.dirname(ready);
  const readyOf = (chunk: Staging[]): string[] => chunk.map(({ ready }) => ready);
  const verify = (chunk: Staging[]): [string, ...string[]] => [
    "are_files",
    chunk.map(({ target }) => `${target.kind === "file" && target.sha256} `).join(""),
    ...readyOf(chunk),
  ];
  const heirs = renamed.filter(({ content, seen }) => content && seen.actual.kind === "file");
  return [
    ...writeLines(
      all.filter(({ target }) => !target.copy && target.kind !== "folder"),
      input,
    ),
    ...sharedSteps("stage", all.filter(isNewFolder), umaskOf, (chunk, mask) => [
      "make_staged",
      mask,
      ...readyOf(chunk),
    ]),
    ...all.flatMap(({ target, ready, change }) =>
      isFolderAlone(target) && target.copy
        ? stepLine("fetch", change.path, "fetch_folder", `${journal}/${target.copy}`, ready)
        : [],
    ),
    ...sharedSteps(
      "fetch",
      all.filter(({ target }) => target.copy && !isFolderAlone(target)),
      stageOf,
      (chunk, stage) => ["copy_into", stage, ...chunk.map(({ target }) => `${journal}/${target.copy}`)],
    ),
    // chown clears capabilities and setuid, so it comes first.
    ...sharedSteps(
      "chown",
      renamed.filter(({ chown }) => chown),
      ({ chown }) => `${chown}`,
      (chunk, owner) => ["set_owner", owner, ...readyOf(chunk)],
    ),
    ...sharedSteps("inherit", heirs, stageOf, (chunk, stage) => [
      "inherit_attributes",
      stage,
      ...chunk.map(({ live }) => live),
    ]),
    ...sharedSteps(
      "verify",
      files.filter(({ content }) => content),
      () => "",
      verify,
    ),
    // One at a time where a transaction is small, so that a damaged copy is named.
    ...sharedSteps(
      "copy",
      files.filter(({ content }) => !content),
      ({ staged }) => (files.length < 8 ? staged : ""),
      verify,
    ),
    ...sharedSteps(
      "mode",
      renamed.filter(modeOf),
      (each) => `${modeOf(each)} ${each.anyMode ? "any" : ""}`,
      (chunk, key) => ["set_mode", ...key.split(" "), ...readyOf(chunk)],
    ),
  ];
}

function isNewFolder({ target }: Staging): boolean {
  return isFolderAlone(target) && !target.copy;
}

/** A path is made with as much of its mode as a umask can give, which is all that some file systems allow. */
function umaskOf({ target, how }: Staging): string {
  const { mode = 0 } = how === "rename" ? attributesOf(target) : {};
  return formatMode(~mode & 0o077);
}

function writeLines(some: Staging[], input: Content[]): string[] {
  const groups = [...groupBy(some, umaskOf)];
  return [
    ...groups.flatMap(([mask, group]) => [`umask ${mask}`, ...group.map((each) => writeLine(each, input))]),
    ...(groups.length > 0 ? ["umask 077"] : []),
  ];
}

function writeLine({ target, content, ready, change: { path } }: Staging, input: Content[]): string {
  if (target.kind === "link") return stepLine("link", path, "ln -s --", target.target, ready);
  if (!content) throw new Error(`${path} has no content.`);
  const { size } = content;
  if (content.kind === "bytes") {
    const { bytes } = content;
    if (size <= inlineTextLimit && !bytes.includes(0) && isUtf8(bytes)) {
      return stepLine("write", path, "put", ready, bytes.toString());
    }
    if (size <= inlineBinaryLimit) return stepLine("write", path, "put_escaped", ready, escaped(bytes));
  }
  input.push(content);
  const stops = Array.from({ length: Math.floor(size / gibibyte) }, (_, at) => (at + 1) * gibibyte);
  return stepLine("receive", path, "receive", ready, ...stops, size);
}

function escaped(bytes: Buffer): string {
  return Array.from(bytes, (byte) => `\\0${byte.toString(8).padStart(3, "0")}`).join("");
}
