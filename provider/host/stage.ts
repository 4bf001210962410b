// The lines of a transaction's script that put new versions beside their destinations.
import { isUtf8 } from "node:buffer";
import { posix } from "node:path";
import type { Content } from "../plan/types.js";
import { quote } from "../transport/index.js";
import { sharedSteps, stepLine } from "./steps.js";
import { isStaged, modeOf, type Operation, siblingOf, type Transaction } from "./transaction.js";

/** Up to these sizes, content is part of the script and costs no fork. A binary byte takes four there. */
const inlineTextLimit = 1024 * 1024;
const inlineBinaryLimit = 8 * 1024;

/** The steps that make every new version ready, and the content that they read from the script's input, in order. */
export function stageLines(transaction: Transaction, operations: Operation[]): { lines: string[]; input: Content[] } {
  const input: Content[] = [];
  const all = operations.filter(isStaged);
  const files = all.filter(({ target }) => target.kind === "file");
  const renamed = files.filter(({ how }) => how === "rename");
  const stageOf = ({ staged }: Operation): string => posix.dirname(staged);
  const stagedOf = (chunk: Operation[]): string[] => chunk.map(({ staged }) => staged);
  const copyOf = ({ target }: Operation): string => `${transaction.journal}/${target.copy}`;
  const verify = (chunk: Operation[]): [string, ...string[]] => [
    "have_digests",
    chunk.map(({ target }) => `${target.kind === "file" && target.sha256} `).join(""),
    ...stagedOf(chunk),
  ];

  const restored = all.filter(({ target }) => target.copy);
  const heirs = renamed.filter(({ content, seen }) => content && seen.actual.kind === "file");
  const lines = [
    ...all.flatMap((operation) => (operation.target.copy ? [] : writeLine(operation, input))),
    ...sharedSteps("fetch", restored, stageOf, (chunk, stage) => ["copy_into", stage, ...chunk.map(copyOf)]),
    // chown clears capabilities and setuid, so it comes first.
    ...sharedSteps(
      "chown",
      renamed.filter(({ chown }) => chown),
      ({ chown }) => `${chown}`,
      (chunk, owner) => ["chown -h", owner, ...stagedOf(chunk)],
    ),
    ...sharedSteps("inherit", heirs, stageOf, (chunk, stage) => [
      "inherit_attributes",
      stage,
      ...chunk.map(({ location }) => location),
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
    ...sharedSteps("chmod", renamed, modeOf, (chunk, mode) => ["chmod", mode, ...stagedOf(chunk)]),
    ...operations.flatMap((operation, index) => {
      const { validate, staged, change } = operation;
      if (!validate || !isStaged(operation)) return [];
      const sibling = siblingOf(operation, transaction, index);
      return `command_${stepLine("validate", change.path, "validate", staged, sibling, withPath(validate, sibling))}`;
    }),
  ];
  return { lines, input };
}

function writeLine({ target, content, staged, change: { path } }: Operation, input: Content[]): string {
  if (target.kind === "link") return stepLine("link", path, "ln -s", target.target, staged);
  if (!content) throw new Error(`${path} has no content.`);
  if (content.kind === "bytes") {
    const { bytes, size } = content;
    if (size <= inlineTextLimit && !bytes.includes(0) && isUtf8(bytes)) {
      return stepLine("write", path, "put", staged, "%s", bytes.toString());
    }
    if (size <= inlineBinaryLimit) return stepLine("write", path, "put", staged, `${printfFormat(bytes)}%s`);
  }
  input.push(content);
  return stepLine("receive", path, "receive", staged, content.size);
}

function printfFormat(bytes: Buffer): string {
  const format = Buffer.allocUnsafe(bytes.length * 4);
  for (let at = 0; at < bytes.length; at++) format.writeUInt32BE(octalEscape(bytes[at]), at * 4);
  return format.toString("latin1");
}

/** The four characters of `\ooo`, as one number. */
function octalEscape(byte: number): number {
  return 0x5c303030 + ((byte >> 6) << 16) + (((byte >> 3) & 7) << 8) + (byte & 7);
}

/** Puts a path for each `%s` so that it stays text, whatever quotes are open there. `%%s` is a plain `%s`. */
function withPath(command: string, path: string): string {
  let open = "";
  let escaped = false;
  return command.replace(/%%s|%s|./gs, (token) => {
    const literal = escaped;
    escaped = !literal && token === "\\" && open !== "'";
    if (token === "%%s") return "%s";
    if (token === "%s") return `${open}${quote(path)}${open}`;
    if (!literal && token === open) open = "";
    else if (!literal && open === "" && (token === "'" || token === '"')) open = token;
    return token;
  });
}
