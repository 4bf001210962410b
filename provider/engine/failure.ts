// Turns what a failed engine has printed into a message.
import { ExitCode, TmplError } from "../common/index.js";
import { quote } from "../transport/index.js";
import { absoluteBackend, isService, withoutPasswords } from "./backend-url.js";
import { engineCommand } from "./install.js";
import { shortName } from "./names.js";
import type { Project } from "./types.js";

const LOCKED = /the stack is currently locked|Another update is currently in progress/;

export function engineFailure(project: Project, stack: string, output: string): TmplError {
  const complaint = complaintOf(output, project.backend);
  const message = LOCKED.test(complaint)
    ? lockMessage(project, stack, complaint)
    : `Pulumi failed on the stack ${stack}: ${complaint}`;
  return new TmplError(ExitCode.engine, message);
}

/** The engine's own complaint, without its progress lines or the backend's password. */
export function complaintOf(output: string, backend = ""): string {
  const start = output.search(/^\s*error: /m);
  const complaint = output
    .slice(Math.max(start, 0))
    .split(/\n\s*(?:Resources|Outputs):|\n err\?:/)[0]
    .replace(/^\s*error: /, "")
    .trim();
  return withoutPasswords(complaint, backend);
}

function lockMessage({ name, folder, backend }: Project, stack: string, complaint: string): string {
  // Only Pulumi Cloud has organisations, and there the engine fills in the user's.
  const fullName = isService(backend) ? stack : `organization/${name}/${shortName(stack)}`;
  const url = withoutPasswords(absoluteBackend(backend, folder), backend);
  const isMasked = url !== absoluteBackend(backend, folder);
  const variable = isMasked && process.env.PULUMI_BACKEND_URL === backend ? "" : `PULUMI_BACKEND_URL=${word(url)} `;
  const holders = [...complaint.matchAll(/: (created by .*)/g)].map(([, holder]) => ` (${holder})`);
  return [
    `The stack ${fullName} is locked by another run${holders.join("")}.`,
    `Wait for it to end. If it has died, remove its lock${isMasked && variable ? ", with the password in place of ****" : ""}:`,
    `  ${variable}${[engineCommand(), "cancel", "--yes", "--cwd", folder, "--stack", fullName].map(word).join(" ")}`,
  ].join("\n");
}

function word(text: string): string {
  return /^[\w./:-]+$/.test(text) ? text : quote(text);
}
