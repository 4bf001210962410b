// Each case asks the system's ssh whether it gets in, and expects the same of us.
import { spawnSync } from "node:child_process";
import { appendFileSync } from "node:fs";
import { relative } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { connect } from "../../provider/transport/index.js";
import { generateKey } from "../support/sshd.js";
import { reconfigure, scratchFile, useSshd } from "./support.js";

const sshd = useSshd({ config: ["KexAlgorithms curve25519-sha256"] });
let rsaFile: string;
let rsaKey: string;
let encoded: string;

beforeAll(async () => {
  rsaFile = scratchFile(sshd);
  rsaKey = generateKey(rsaFile, "-t", "rsa", "-b", "2048");
  encoded = sshd.hostKey.split(" ")[1];
  appendFileSync(sshd.path("/etc/ssh/authorized_keys"), `${rsaKey}\n`);
  await reconfigure(
    sshd,
    `HostKey ${rsaFile}`,
    ...["Match User app", "PubkeyAcceptedAlgorithms rsa-sha2-512"],
    ...["Match User admin", "PubkeyAcceptedAlgorithms ssh-rsa"],
  );
});

async function expectLikeSsh(...lines: string[]): Promise<void> {
  const keys = lines.some((line) => line.startsWith("IdentityFile")) ? [] : [`IdentityFile ${sshd.identityFile}`];
  const rest = [`HostName 127.0.0.1`, `Port ${sshd.port}`, "User deploy", "IdentityAgent none", "UpdateHostKeys no"];
  const known = [`UserKnownHostsFile ${sshd.knownHosts}`, "GlobalKnownHostsFile /dev/null"];
  const sshConfig = scratchFile(sshd, [...lines, ...keys, ...rest, ...known, ""].join("\n"));
  const ours = await connect({ host: "web1", sshConfig })
    .run(":")
    .then(
      () => "in",
      ({ message }) => /is unknown|has changed|is revoked|was refused/.exec(message)?.[0] ?? message,
    );
  const flags = ["-F", sshConfig, "-o", "BatchMode=yes", "-o", "StrictHostKeyChecking=yes"];
  const { status, stderr } = spawnSync("ssh", [...flags, "web1", ":"], { encoding: "utf8" });
  const verdicts = {
    "is unknown": "host key is known",
    "has changed": "HAS CHANGED",
    "is revoked": "REVOKED",
    "was refused": "Permission denied",
  };
  expect(ours).toBe(status === 0 ? "in" : Object.entries(verdicts).find(([, words]) => stderr.includes(words))?.[0]);
}

test.each(["UserKnownHostsFile", "GlobalKnownHostsFile"])("a relative second %s is read", async (keyword) => {
  const near = (path: string): string => relative(process.cwd(), path);
  const revoking = scratchFile(sshd, `@revoked * ${sshd.hostKey}\n`);
  await expectLikeSsh(`${keyword} /dev/null ${near(sshd.knownHosts)}`, "UserKnownHostsFile /dev/null");
  await expectLikeSsh(`${keyword} ${sshd.knownHosts} ${near(revoking)}`);
});

test.each<[string, () => string]>([
  ["another type", () => `* ssh-rsa ${encoded}`],
  ["a type that does not exist", () => `* ed25519 ${encoded}`],
  ["a type in capitals", () => `* SSH-ED25519 ${encoded}`],
  ["a signature's name for a type", () => `* ${rsaKey.replace("ssh-rsa", "rsa-sha2-512")}`],
  ["a key that is cut short", () => `* ssh-ed25519 ${encoded.slice(0, -8)}`],
  ["a mark after the key", () => `* ssh-ed25519 ${encoded},`],
  ["another type, in a revocation", () => `* ${sshd.hostKey}\n@revoked * ssh-rsa ${encoded}`],
])("a known_hosts line with %s counts as it does for ssh", async (_what, text) => {
  await expectLikeSsh(`UserKnownHostsFile ${scratchFile(sshd, `${text()}\n`)}`);
});

test.each([
  ["-ssh-ed25519", "deploy", false],
  ["ssh-ed25519", "deploy", false],
  ["ssh-ed25519", "deploy", true],
  ["+ssh-rsa", "deploy", true],
  ["rsa-sha2-512", "app", true],
  ["+ssh-rsa", "app", true],
  ["^rsa-sha2-256", "app", true],
  ["^ssh-rsa", "admin", true],
])("PubkeyAcceptedAlgorithms %s is obeyed for %s (with an RSA key: %s)", async (algorithms, user, isRsa) => {
  const key = `IdentityFile ${isRsa ? rsaFile : sshd.identityFile}`;
  await expectLikeSsh(`PubkeyAcceptedAlgorithms ${algorithms}`, `User ${user}`, key);
});

test.each(["127.0.0.1", "localhost"])("BindAddress may be %s", async (address) => {
  await expectLikeSsh(`BindAddress ${address}`);
});
