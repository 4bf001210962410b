import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expandHome } from "../../common/index.js";
import { acceptsNewKeys, agentPath, dialSeconds, type Hop, keepalive } from "../hop.js";
import { keyType, publicKeysIn } from "../known-hosts.js";
import { destinationFlags } from "../ssh-config.js";

/** The name in the private folder of a key that was given as text. */
export const KEY_FILE = "key";

/** How to call ssh for a host, short of the host's name and of what to do there. */
interface SshCommand {
  flags: string[];
  env: Record<string, string>;
}

/** Puts a connection in ssh's terms. Keys go into files of the private `folder`, and passwords into the environment. */
export function sshCommand(hop: Hop, folder: string, proxyCommand: string | undefined): SshCommand {
  const { target } = hop;
  const { password = "", privateKeyPassword = "", privateKey, identityFile, hostKey, agentSocketPath } = target;
  const asks = Boolean(password || privateKeyPassword);
  const { seconds, count } = keepalive(hop);
  const save = (name: string, text: string): string => {
    writeFileSync(join(folder, name), text, { mode: 0o600 });
    return join(folder, name);
  };

  const options = [
    `BatchMode=${asks ? "no" : "yes"}`,
    "NumberOfPasswordPrompts=1",
    `StrictHostKeyChecking=${acceptsNewKeys(hop) ? "accept-new" : "yes"}`,
    `ConnectTimeout=${Math.ceil(dialSeconds(hop))}`,
    "ConnectionAttempts=1",
    `ServerAliveInterval=${seconds}`,
    `ServerAliveCountMax=${count}`,
    "ClearAllForwardings=yes",
    "RemoteCommand=none",
    "ControlPersist=no",
  ];
  if (proxyCommand) options.push(`ProxyCommand=${proxyCommand}`);
  if (!password) options.push("PasswordAuthentication=no", "KbdInteractiveAuthentication=no");
  if (privateKey)
    options.push(pathOption("IdentityFile", save(KEY_FILE, `${privateKey.trim().replaceAll("\r", "")}\n`)));
  if (identityFile) options.push(pathOption("IdentityFile", expandHome(identityFile)));
  if (agentSocketPath) options.push(pathOption("IdentityAgent", agentPath(hop) ?? "none"));
  if (hostKey) {
    const lines = publicKeysIn(hostKey).map((key) => `* ${keyType(key)} ${key.toString("base64")}\n`);
    options.push(pathOption("UserKnownHostsFile", save("known_hosts", lines.join(""))));
    options.push("GlobalKnownHostsFile=/dev/null", "UpdateHostKeys=no", "VerifyHostKeyDNS=no");
    if (hop.settings.get("knownhostscommand")) options.push("KnownHostsCommand=none");
  }

  const askpass = {
    SSH_ASKPASS: join(__dirname, "askpass.sh"),
    SSH_ASKPASS_REQUIRE: "force",
    // Before OpenSSH 8.4, only this made ssh use the program.
    DISPLAY: process.env.DISPLAY ?? "none",
    PULUMI_TMPL_FOLDER: folder,
    PULUMI_TMPL_PASSWORD: password,
    PULUMI_TMPL_PASSPHRASE: privateKeyPassword,
  };
  const flags = ["-T", "-a", "-x", ...destinationFlags(target), ...options.flatMap((option) => ["-o", option])];
  return { flags, env: asks ? askpass : {} };
}

/** ssh expands tokens in paths. */
export function escapeTokens(text: string): string {
  return text.replaceAll("%", "%%");
}

function pathOption(keyword: string, path: string): string {
  return `${keyword}="${escapeTokens(path).replace(/["\\]/g, "\\$&")}"`;
}
