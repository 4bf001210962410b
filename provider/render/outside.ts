// What template functions ask of this machine: a command's output, and the resolver's answers.

import { describeSystemError } from "../config/index.js";
import { pythonError, repr } from "../python/index.js";
import type { Surroundings } from "./surroundings.js";

const mostOutputBytes = 256 * 1024 * 1024;

/** What a shell command on this machine prints, on both streams, in order. */
export function getOutput(command: string, around: Surroundings): string {
  const { text, failure } = runCommand(command, "get_output", around, { withErrors: true });
  if (failure) around.warn(`${around.file.label}: get_output(${repr(around.file.show(command))}) ${failure}.`);
  return text;
}

/** `caller` names it in messages. A `failure` ends a sentence about the command. */
export function runCommand(
  command: string,
  caller: string,
  around: Surroundings,
  { folder, withErrors }: { folder?: string; withErrors: boolean },
): { text: string; failure?: string } {
  const { spawnSync }: typeof import("node:child_process") = require("node:child_process");
  // Every user can see a process's arguments, so a command that may hold a secret goes in on standard input.
  const isPrivate = around.file.show(command) !== command;
  const joining = withErrors ? "exec 2>&1; " : "";
  const args = isPrivate ? ["-c", `${joining}eval "$(cat)"`] : ["-c", `${joining}exec /bin/sh -c "$0"`, command];
  const { stdout, status, signal, error } = around.replay.once(`${caller} ${command}`, () =>
    spawnSync("/bin/sh", args, { cwd: folder, input: isPrivate ? command : undefined, maxBuffer: mostOutputBytes }),
  );
  if (error) throw pythonError("OSError", `${caller}: ${repr(command)} failed: ${describeSystemError(error)}`);
  const failure = status === 0 ? undefined : signal ? `was ended by ${signal}` : `exited with ${status}`;
  try {
    return { text: new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(stdout), failure };
  } catch {
    const shown = `${caller}(${repr(around.file.show(command))})`;
    throw pythonError("UnicodeDecodeError", `${shown} printed bytes that are not UTF-8; pipe it through iconv`);
  }
}

/** Asks the system's resolver for the IPv4 address of a name, or for the name of an address. */
export function lookUp(task: "lookUp" | "reverse", subject: string, around: Surroundings): string {
  const { isIP }: typeof import("node:net") = require("node:net");
  // Python's gethostbyaddr takes a name too.
  const input = task === "reverse" && !isIP(subject) ? lookUp("lookUp", subject, around) : subject;
  const key = `${task} ${input}`;
  try {
    const answer = around.resolved.get(key) ?? around.tasks.run(task, input);
    around.resolved.set(key, answer);
    // Node hands back an IPv6 address as it is, whichever family was asked for.
    if (task === "reverse" ? answer : isIP(answer) === 4) return answer;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === undefined) throw error;
  }
  throw pythonError(
    "OSError",
    `the resolver knows no ${task === "reverse" ? "name" : "IPv4 address"} for ${repr(subject)}`,
  );
}
