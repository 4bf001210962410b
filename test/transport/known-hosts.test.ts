import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { closeAll, connect } from "../../provider/transport/index.js";
import type { ConnectionOptions } from "../../provider/transport/types.js";
import { generateKey } from "../support/sshd.js";
import { CLIENTS, configured, failure, reconfigure, scratchFile, useSshd, watchLog, whoami } from "./support.js";

const sshd = useSshd();
const certified = useSshd();
let name: string;
let fingerprint: string;
let stranger: string;
const otherKeys: string[] = [];

beforeAll(async () => {
  name = `[127.0.0.1]:${sshd.port}`;
  fingerprint = execFileSync("ssh-keygen", ["-lf", "-"], { input: sshd.hostKey }).toString().split(" ")[1];
  stranger = generateKey(scratchFile(sshd));
  const [rsa, ecdsa] = [scratchFile(sshd), scratchFile(sshd)];
  otherKeys.push(generateKey(rsa, "-t", "rsa", "-b", "2048"), generateKey(ecdsa, "-t", "ecdsa"));
  await reconfigure(sshd, `HostKey ${rsa}`, `HostKey ${ecdsa}`);
});

describe.each(CLIENTS)("with $client", ({ settings }) => {
  const using = (file: string, ...lines: string[]): ConnectionOptions =>
    configured(sshd, `UserKnownHostsFile "${file}"`, ...settings, ...lines);
  const knowing = (text: string, ...lines: string[]): ConnectionOptions =>
    using(scratchFile(sshd, `${text}\n`), ...lines);

  test.each<[string, () => string]>([
    ["a list of names, among comments and CRLF", () => `# mine\r\n\r\nbroken\r\n  db,${name}\t${sshd.hostKey} note\r`],
    ["wildcards", () => `[127.0.?.*]:* ${sshd.hostKey}`],
    ["the bare name", () => `127.0.0.1 ${sshd.hostKey}`],
    ["the second of two keys", () => `${name} ${stranger}\n${name} ${sshd.hostKey}`],
    ["only its RSA key", () => `${name} ${otherKeys[0]}`],
    ["only its ECDSA key", () => `${name} ${otherKeys[1]}`],
  ])("a host is trusted by %s", async (_how, text) => {
    expect(await whoami(knowing(text()))).toBe("deploy");
  });

  test("a host is trusted by a hashed name, in a path with a space, and by HostKeyAlias", async () => {
    const file = `${scratchFile(sshd)} known hosts`;
    await sshd.run(`echo '${name} ${sshd.hostKey}' >'${file}'; ssh-keygen -Hf '${file}'`);
    expect(readFileSync(file, "utf8")).toMatch(/^\|1\|/);
    expect(await whoami(using(file))).toBe("deploy");
    expect(await whoami(knowing(`shop ${sshd.hostKey}`, "HostKeyAlias shop"))).toBe("deploy");
  });

  test.each<[string, string, () => string]>([
    ["that is not listed", "is unknown", () => ""],
    ["listed for another port", "is unknown", () => `[127.0.0.1]:1 ${sshd.hostKey}`],
    ["that a pattern excludes", "is unknown", () => `*,!*127.0.0.1* ${sshd.hostKey}`],
    ["that differs", "has changed", () => `${name} ${stranger}`],
    ["that is revoked", "is revoked", () => `${name} ${sshd.hostKey}\n@revoked * ${sshd.hostKey}`],
  ])("a key %s is refused with its fingerprint, before any login", async (_how, verdict, text) => {
    const logged = watchLog(sshd);
    const message = await failure(knowing(text()));
    expect(message).toContain(`web1: the host key of ${name} ${verdict}`);
    expect(message).toContain(fingerprint);
    expect(logged(/Accepted|Failed/)).toBe(0);
  });

  test("the remedy for a changed key works as printed", async () => {
    const file = scratchFile(sshd, `${name} ${stranger}\n`);
    const connection = { ...using(file), hostKeyPolicy: "accept-new" as const };
    const remedy = (await failure(connection)).split("run: ")[1];
    // Without -f, it would edit the known_hosts of whoever runs the tests.
    expect(remedy.replaceAll("'", "")).toContain(` -f ${file}`);
    execFileSync("sh", ["-c", remedy], { stdio: "pipe" });
    await closeAll();
    expect(await whoami(connection)).toBe("deploy");
  });

  test("hostKey stands in for known_hosts, whatever the policy", async () => {
    expect(await whoami({ ...knowing(`${name} ${stranger}`), hostKey: `${otherKeys[1]} root@web1\n` })).toBe("deploy");
    expect(await failure({ ...using(sshd.knownHosts), hostKey: stranger, hostKeyPolicy: "accept-new" })).toContain(
      "correct hostKey",
    );
  });

  test.each(["yes", "no"])("accept-new records a key that ssh then trusts, with HashKnownHosts %s", async (hash) => {
    const file = scratchFile(sshd, `other ${stranger}\n`);
    const connection = using(file, `HashKnownHosts ${hash}`);
    const notices: string[] = [];
    await connect({ ...connection, hostKeyPolicy: "accept-new" }, (notice) => notices.push(notice)).run(":");
    expect(notices).toEqual([expect.stringContaining(fingerprint)]);
    expect(readFileSync(file, "utf8").includes(name)).toBe(hash === "no");
    const ssh = ["-F", String(connection.sshConfig), "-o", "BatchMode=yes", "web1", "echo in"];
    expect(execFileSync("ssh", ssh).toString()).toBe("in\n");
  });

  test("StrictHostKeyChecking no accepts a new key but never a changed one, and strict overrules it", async () => {
    const lax = "StrictHostKeyChecking no";
    expect(await whoami(using("/dev/null", lax))).toBe("deploy");
    expect(await failure(knowing(`${name} ${stranger}`, lax))).toContain("has changed");
    expect(await failure({ ...using("/dev/null", lax), hostKeyPolicy: "strict" })).toContain("is unknown");
  });

  test("the keys of a jump host and of the host behind it are both verified", async () => {
    const connection = using(sshd.knownHosts);
    expect(await failure({ ...connection, proxy: { host: "web1", hostKey: stranger } })).toMatch(
      /^web1: jump host web1: .*changed/,
    );
    expect(await failure({ ...connection, hostKey: stranger, proxy: { host: "web1" } })).toMatch(
      /^web1: the host key.*changed/,
    );
  });
});

test("a host is trusted by its certificate, if the authority is the one that signed it", async () => {
  const [signer, key] = [scratchFile(sshd), scratchFile(sshd, certified.hostKey)];
  const authority = generateKey(signer);
  execFileSync("ssh-keygen", ["-q", "-s", signer, "-h", "-I", "web1", "-n", "127.0.0.1", key]);
  await reconfigure(certified, `HostCertificate ${key}-cert.pub`);
  const trusting = (trusted: string): ConnectionOptions =>
    configured(certified, `UserKnownHostsFile ${scratchFile(sshd, `@cert-authority * ${trusted}\n`)}`);
  expect(await whoami(trusting(authority))).toBe("deploy");
  expect(await failure(trusting(stranger))).toContain("is unknown");
});

test("a new key gets a line of its own, and a folder if there is none", async () => {
  const [unfinished, nested] = [scratchFile(sshd, `other ${stranger}`), `${scratchFile(sshd)}/known_hosts`];
  for (const file of [unfinished, nested]) {
    await whoami({ ...configured(sshd, `UserKnownHostsFile ${file}`), hostKeyPolicy: "accept-new" });
  }
  expect(readFileSync(unfinished, "utf8")).toBe(`other ${stranger}\n${name} ${sshd.hostKey}\n`);
  expect(readFileSync(nested, "utf8")).toBe(`${name} ${sshd.hostKey}\n`);
});
