// Logs in with the system's ssh, as a ControlMaster, and explains its failures.

import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { temporaryRoot } from "../../common/index.js";
import { newMarker } from "../dialogue.js";
import { excerpt, Failure } from "../failure.js";
import { addressOf, dialSeconds, type Hop } from "../hop.js";
import { distrust } from "../known-hosts.js";
import { STEP_TIMEOUT_MS } from "../link.js";
import { MarkedStream } from "../marked-stream.js";
import { spawnShell } from "../process-shell.js";
import { escapeTokens, KEY_FILE, sshCommand } from "./command.js";
import { SystemLink } from "./link.js";
import { usersMaster } from "./needed.js";

/** The path of a socket is limited to about 100 bytes, of which ssh and we need 45. */
const LONGEST_TEMPORARY_FOLDER = 55;

/** One attempt to log in with the system's ssh, which then stays as the master of all sessions. */
export async function startMaster(hop: Hop, via: SystemLink | undefined): Promise<SystemLink> {
  const borrowed = usersMaster(hop);
  if (borrowed && (await answers(borrowed))) return new SystemLink(hop, borrowed);

  const root = temporaryRoot();
  const folder = mkdtempSync(join(root.length > LONGEST_TEMPORARY_FOLDER ? temporaryRoot("/tmp") : root, "tmpl-ssh-"));
  const socket = join(folder, "socket");
  const command = sshCommand(hop, folder, via?.proxyCommand());
  const marker = newMarker();
  // ssh runs LocalCommand once it has logged in and listens. Only its debug log has an unknown key's fingerprint.
  const options = ["ControlMaster=yes", "PermitLocalCommand=yes", `LocalCommand=echo ${marker}`, "LogLevel=DEBUG1"];
  const ssh = [
    "ssh",
    "-N",
    "-S",
    escapeTokens(socket),
    ...options.flatMap((option) => ["-o", option]),
    ...command.flags,
  ];
  const master = await spawnShell(
    "/bin/sh",
    [join(__dirname, "master.sh"), folder, ...ssh, "--", hop.target.host],
    command.env,
  );

  const log = new MarkedStream(master.stderr, () => {});
  const ready = new MarkedStream(master.stdout, () => {}).until(marker);
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<void>((resolve) => {
    timer = setTimeout(resolve, dialSeconds(hop) * 1000 + STEP_TIMEOUT_MS);
  });
  const outcome = await Promise.race([ready, master.ended, late]);
  clearTimeout(timer);
  rmSync(join(folder, KEY_FILE), { force: true });
  if (!Buffer.isBuffer(outcome)) {
    master.release();
    if (outcome?.exitCode === 127) throw new Failure("other", "this login needs ssh. Install OpenSSH's client.");
    throw outcome ? explain(hop, log.rest()) : new Failure("other", "ssh did not finish the login in time. Run again.");
  }
  if (log.rest().includes("Permanently added")) hop.notify(`accepted the new host key ${shownKey(log.rest())}`);
  const software = /remote software version (\S+)/.exec(log.rest())?.[1];
  master.stderr.removeAllListeners("data").resume();
  return new SystemLink(hop, socket, master, software);
}

async function answers(socket: string): Promise<boolean> {
  const { execa } = await import("execa");
  const args = ["-F", "/dev/null", "-S", escapeTokens(socket), "-O", "check", "host"];
  return !(await execa("ssh", args, { reject: false, timeout: STEP_TIMEOUT_MS })).failed;
}

function explain(hop: Hop, log: string): Failure {
  const messages = log.replace(/^(debug\d:|OpenSSH_).*/gm, "");
  const said = excerpt(messages);
  if (/REVOKED HOST KEY|revoked by file/.test(messages)) return distrust(hop, shownKey(log), "revoked");
  if (messages.includes("IDENTIFICATION HAS CHANGED")) {
    return distrust(hop, shownKey(log), "changed", /^Offending \S+ key in (.*):\d+/m.exec(messages)?.[1]);
  }
  if (messages.includes("Host key verification failed")) return distrust(hop, shownKey(log), "unknown");

  if (messages.includes("Stdio forwarding request failed")) {
    const causes = "it is down, or the jump host's AllowTcpForwarding forbids it";
    return new Failure("dial", `cannot reach ${addressOf(hop)} from the jump host: ${causes}`);
  }
  const cannotReach = `cannot reach ${addressOf(hop)} (${said})`;
  if (messages.includes("System is booting up")) return new Failure("dial", cannotReach);
  if (/Permission denied \(|Too many authentication failures/.test(messages)) {
    const remedy = "Check the user, and that the key or certificate is valid and needs no prompt (ssh-add it).";
    return new Failure("refused", `the login as ${hop.settings.user} was refused (${said}). ${remedy}`);
  }
  if (log.includes("Server host key: ") || /Unable to negotiate|administratively prohibited/.test(messages)) {
    return new Failure("other", `ssh could not log in (${said}). See what ssh -v ${hop.target.host} says.`);
  }
  const hungUp = log.includes("Connection established") && !/timed out/i.test(messages);
  return new Failure(hungUp ? "busy" : "dial", cannotReach);
}

function shownKey(log: string): string {
  return /Server host (?:key|certificate): (\S+ [\w:+/]+)/.exec(log)?.[1] ?? "(ssh did not show it)";
}
