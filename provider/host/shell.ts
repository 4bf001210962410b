// Joins the files of sh/ into a script, runs it, and parses the events that it prints.
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ExitCode, remember, TmplError } from "../common/index.js";
import { showPath, textLimit } from "../plan/index.js";
import { quote } from "../transport/index.js";
import type { RunOptions, Transport } from "../transport/types.js";
import { journalFormat, keptRuns } from "./layout.js";

/** A machine, and what messages call it. */
export interface Remote {
  transport: Transport;
  name: string;
}

/** One `say` of a script, and what was printed after it. */
export interface ScriptEvent {
  kind: string;
  fields: string[];
  text: Buffer;
}

/** The name of a file of sh/. */
type Library = string;

/** What a script needs in order to end a transaction. */
export const recovery: Library[] = ["lock", "files", "folders", "commands", "runs", "recover", "restore"];
/** What it needs beside that in order to make one. */
export const applying: Library[] = [...recovery, "receive", "apply"];

/** How long a run waits for another's lock. */
export const lockSeconds = 600;
/** How long `validate`, `check` and `reload` may take. */
export const commandSeconds = 300;

/** Keeps a command well within any system's limit on arguments. */
const argumentsPerCall = 200;
const libraries = new Map<string, string>();

/** `runShell`, for a caller to whom any `fatal` event is an error. */
export async function runChecked(
  remote: Remote,
  needs: Library[],
  lines: string[],
  options?: RunOptions,
): Promise<ScriptEvent[]> {
  const events = await runShell(remote, needs, lines, options);
  requireSuccess(remote, events);
  return events;
}

/** Runs lines of sh after the functions of those files of sh/. A `fatal` event is left to `requireSuccess`. */
export async function runShell(
  { transport, name }: Remote,
  needs: Library[],
  lines: string[],
  options: RunOptions = {},
): Promise<ScriptEvent[]> {
  const marker = `${randomBytes(9).toString("hex")}:`;
  const settings = [
    `marker=${marker} kept_runs=${keptRuns} text_limit=${textLimit}`,
    `lock_seconds=${lockSeconds} command_seconds=${commandSeconds}`,
    `chosen_journal=${quote(transport.journal ?? "")}`,
    `watchdog=${quote(library("watchdog"))}`,
  ];
  const script = [
    ...settings,
    ...["common", "paths", "journal", ...needs].map(library),
    "start",
    ...lines,
    "say end",
  ].join("\n");
  const idleTimeoutMs = (lockSeconds + 2 * commandSeconds) * 1000;
  const { stdout, stderr, exitCode } = await transport.run(script, { idleTimeoutMs, ...options });
  const events = parseEvents(stdout, marker);
  const last = events.at(-1);
  if (last?.kind === "end" || last?.kind === "fatal") return events;
  const said = oneLine(`${last?.kind === "start" ? last.text : ""}${stderr}`) || `exit code ${exitCode}`;
  throw new TmplError(ExitCode.write, `${name}: our script stopped before its end (${said}). Run again to recover.`);
}

/** Throws if the script gave up. */
export function requireSuccess({ name }: Remote, events: ScriptEvent[]): void {
  const last = events.at(-1);
  if (last?.kind !== "fatal") return;
  throw new TmplError(ExitCode.write, `${name}: ${explainFatal(last.fields, oneLine(`${events.at(-2)?.text}`))}`);
}

/** A call of a shell function or tool, with every argument as text. */
export function call(command: string, ...words: (string | number)[]): string {
  return [command, ...words.map((word) => quote(String(word)))].join(" ");
}

/** Calls a function on each of these words once, in as few calls as will fit. */
export function callsOf(name: string, words: string[]): string[] {
  return chunks(new Set(words)).map((chunk) => call(name, ...chunk));
}

/** Splits a list so that each part fits one command. */
export function chunks<Item>(items: Iterable<Item>): Item[][] {
  const all = [...items];
  const count = Math.ceil(all.length / argumentsPerCall);
  return Array.from({ length: count }, (_, at) => all.slice(at * argumentsPerCall, (at + 1) * argumentsPerCall));
}

/** The first thing that a tool complained of, safe on a terminal. */
export function oneLine(text: string): string {
  return text
    .trim()
    .split("\n")[0]
    .replace(/\p{Cc}/gu, " ")
    .slice(-400);
}

function library(name: string): string {
  const file = join(__dirname, "sh", `${name}.sh`);
  return remember(libraries, name, () => readFileSync(file, "utf8").replace(/^ *#.*\n/gm, ""));
}

function parseEvents(output: Buffer, marker: string): ScriptEvent[] {
  const events: ScriptEvent[] = [];
  let at = output.indexOf(marker);
  const field = (): string => {
    const start = at;
    const end = output.indexOf(0, start);
    at = end < 0 ? output.length : end + 1;
    return output.toString("utf8", start, end);
  };
  while (at >= 0) {
    const [kind, ...fields] = Array.from({ length: Number(field().slice(marker.length)) }, field);
    const next = output.indexOf(marker, at);
    events.push({ kind, fields, text: output.subarray(at, next < 0 ? undefined : next) });
    at = next;
  }
  return events;
}

function explainFatal([reason, subject = "", detail = ""]: string[], said: string): string {
  const shown = showPath(subject);
  const cause = said && ` (${said})`;
  switch (reason) {
    case "tool":
      return `${subject} is missing, so the files cannot be compared. Install coreutils or BusyBox there.`;
    case "home":
      return "the user has no home folder. Set HOME to an absolute path.";
    case "foreign":
      return detail && detail !== subject
        ? `the journal ${shown} cannot be trusted, since ${showPath(detail)} is another user's, or is no folder that we can enter. Correct that, or choose another folder with --journal.`
        : `the journal ${shown} is not this user's, or cannot be read. Check its owner and its mode.`;
    case "open":
      return (
        `the journal ${shown} has mode ${detail}, so other users can write to it, and we run the commands that it holds. ` +
        "If all that is in it is this user's own work, chmod it to 700."
      );
    case "format":
      return (
        `the journal ${shown} has format ${oneLine(detail)}, and this release knows none above ${journalFormat}. ` +
        "A newer pulumi-tmpl wrote it: upgrade."
      );
    case "journal":
      return `cannot write to the journal ${shown}${cause}. Make that possible, or choose another folder with --journal.`;
    case "busy":
      return "a run is under way, or was interrupted. Let it end, or run up to recover from it.";
    case "locked":
      return `another run (process ${subject}) has held the lock for ${lockSeconds} s. Let it end, or kill it.`;
    case "stuck":
      return (
        `${shown}: cannot put it back after a change that did not complete${cause}. ` +
        `Remove the cause and run again; until then the change stays open in ${showPath(detail)}.`
      );
    default:
      return `${subject} failed, so the state of the files is not known${cause}. Check that it works there.`;
  }
}
