import { execFileSync, spawn } from "node:child_process";
import { generateKeyPairSync, type KeyObject } from "node:crypto";
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { connect } from "../../provider/transport/index.js";
import { pack } from "../../provider/transport/ssh2/wire.js";
import type { ConnectionOptions } from "../../provider/transport/types.js";
import { generateKey, PASSWORD } from "../support/sshd.js";
import { CLIENTS, eventually, failure, reconfigure, scratchFile, useSshd, watchLog, whoami } from "./support.js";

const sshd = useSshd({ users: { asked: "/bin/sh", twice: "/bin/sh" }, config: ["UsePAM yes"] });
const dropbear = useSshd({ dropbear: true });
let signer: string;

beforeAll(async () => {
  signer = scratchFile(sshd);
  generateKey(signer);
  await reconfigure(
    sshd,
    `TrustedUserCAKeys ${signer}.pub
    Match User asked
      PasswordAuthentication no
      KbdInteractiveAuthentication yes
    Match User twice
      AuthenticationMethods publickey,password
    Match User admin
      KbdInteractiveAuthentication yes\n`,
  );
  await sshd.run(`printf '%s\\n' 'auth required pam_unix.so nodelay' 'account required pam_nologin.so' \\
      'account required pam_unix.so' 'session required pam_permit.so' >/etc/pam.d/sshd`);
});

/** A connection with no key but those that the lines name. */
function keyless(...lines: string[]): ConnectionOptions {
  const noKeys = lines.some((line) => line.startsWith("IdentityFile")) ? [] : ["IdentityFile none"];
  const sshConfig = scratchFile(sshd, [...lines, ...noKeys, ""].join("\n"));
  return { host: "127.0.0.1", port: sshd.port, user: "deploy", hostKey: sshd.hostKey, sshConfig };
}

function newKey(authorized: boolean, ...flags: string[]): string {
  const path = scratchFile(sshd);
  const publicKey = generateKey(path, ...flags);
  if (authorized) appendFileSync(sshd.path("/etc/ssh/authorized_keys"), `${publicKey}\n`);
  return path;
}

function certifiedKey(): string {
  const path = newKey(false);
  execFileSync("ssh-keygen", ["-q", "-s", signer, "-I", "test", "-n", "deploy", `${path}.pub`]);
  return path;
}

async function startAgent(...keys: string[]): Promise<string> {
  const socket = scratchFile(sshd);
  const agent = spawn("ssh-agent", ["-D", "-a", socket], { stdio: "ignore" });
  onTestFinished(() => void agent.kill());
  await eventually(() =>
    execFileSync("ssh-add", keys, { env: { ...process.env, SSH_AUTH_SOCK: socket }, stdio: "pipe" }),
  );
  return socket;
}

const ENCRYPTED = ["-N", "open sesame", "-a", "1"];

describe.each(CLIENTS)("with $client", ({ settings }) => {
  test("a key works as a file or as text, even with CRLF and no last newline", async () => {
    const identityFile = newKey(true, "-t", "ecdsa");
    const privateKey = readFileSync(identityFile, "utf8").replaceAll("\n", "\r\n").trim();
    expect(await whoami({ ...keyless(...settings), identityFile })).toBe("deploy");
    expect(await whoami({ ...keyless(...settings), privateKey })).toBe("deploy");
  });

  test.each(["RFC4716", "PEM", "PKCS8"])(
    "an encrypted key written with -m %s opens with its passphrase",
    async (format) => {
      const identityFile = newKey(true, "-t", "ecdsa", "-m", format, ...ENCRYPTED);
      expect(await whoami({ ...keyless(...settings), identityFile, privateKeyPassword: "open sesame" })).toBe("deploy");
    },
  );

  test("an agent is found by the option, the configuration or the environment", async () => {
    const socket = await startAgent(newKey(false), newKey(true, "-t", "rsa", "-b", "2048"));
    expect(await whoami({ ...keyless(...settings), agentSocketPath: socket })).toBe("deploy");
    expect(await whoami(keyless(...settings, `IdentityAgent ${socket}`))).toBe("deploy");
    vi.stubEnv("SSH_AUTH_SOCK", socket);
    expect(await whoami(keyless(...settings))).toBe("deploy");
    expect(await failure(keyless(...settings, "IdentitiesOnly yes"))).toContain("was refused");
  });

  test.each(["deploy", "asked"])("%s logs in with a password, whether sent or asked for", async (user) => {
    const connection = keyless(...settings, `IdentityFile ${newKey(false)}`);
    expect(await whoami({ ...connection, user, password: PASSWORD })).toBe(user);
  });

  test("a server that wants a key and then a password gets both", async () => {
    const both = { ...keyless(...settings), user: "twice", password: PASSWORD };
    expect(await whoami({ ...both, identityFile: sshd.identityFile })).toBe("twice");
    expect(await whoami({ ...both, agentSocketPath: await startAgent(sshd.identityFile) })).toBe("twice");
  });

  test("a wrong password is sent once, however many callers wait or come later", async () => {
    const logged = watchLog(sshd);
    const connection = { ...keyless(...settings), user: "admin", password: "hunter2", dialErrorLimit: 5 };
    const messages = await Promise.all([
      failure(connection),
      failure(connection),
      failure({ ...connection, sudo: true }),
    ]);
    await connect(connection).close();
    messages.push(await failure(connection), await failure(connection, ":", { freshLogin: true }));
    expect([...new Set(messages)]).toEqual([
      expect.stringMatching(/^127.0.0.1: the login as admin was refused.*Check the user/),
    ]);
    expect(messages[0]).not.toContain("hunter2");
    await eventually(() => expect(logged(/authenticating user admin/)).toBe(1));
    expect(logged(/Failed password|PAM: Authentication failure/)).toBe(1);
  });

  test("a host that keeps users out while it boots is waited for", async () => {
    writeFileSync(
      sshd.path("/run/nologin"),
      "System is booting up. Unprivileged users are not permitted to log in yet.\n",
    );
    const notices: string[] = [];
    const transport = connect(
      { ...keyless(...settings), identityFile: sshd.identityFile, dialErrorLimit: 3 },
      (notice) => {
        notices.push(notice);
        rmSync(sshd.path("/run/nologin"));
      },
    );
    expect((await transport.run(":")).exitCode).toBe(0);
    expect(notices).toHaveLength(1);
  });
});

test.each<[string, () => KeyObject]>([
  ["Ed25519", () => generateKeyPairSync("ed25519").privateKey],
  ["RSA", () => generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey],
])("an %s key in PKCS#8 works, plain or encrypted", async (type, generate) => {
  const key = generate();
  const plain = key.export({ format: "pem", type: "pkcs8" }).toString();
  const encrypted = key.export({ format: "pem", type: "pkcs8", cipher: "aes-256-cbc", passphrase: "x" }).toString();
  // ssh-keygen cannot read Ed25519 in this form. Its public key is the type's name and the point.
  const point = Buffer.from(key.export({ format: "jwk" }).x ?? "", "base64url");
  const publicKey =
    type === "RSA"
      ? execFileSync("ssh-keygen", ["-yf", scratchFile(sshd, plain)])
      : `ssh-ed25519 ${pack("ssh-ed25519", point).toString("base64")}\n`;
  appendFileSync(sshd.path("/etc/ssh/authorized_keys"), publicKey);
  expect(await whoami({ ...keyless(), privateKey: plain })).toBe("deploy");
  expect(await whoami({ ...keyless(), privateKey: encrypted, privateKeyPassword: "x" })).toBe("deploy");
});

test("what is named goes before an agent with more keys than sshd allows tries", async () => {
  const last = newKey(true);
  const agentSocketPath = await startAgent(...Array.from({ length: 7 }, () => newKey(false)), last);
  expect(await failure({ ...keyless(), agentSocketPath })).toContain("Too many authentication failures");
  expect(await whoami({ ...keyless(), agentSocketPath, identityFile: sshd.identityFile })).toBe("deploy");
  expect(await whoami({ ...keyless(), agentSocketPath, password: PASSWORD })).toBe("deploy");
  expect(await whoami({ ...keyless(`IdentityFile ${last}.pub`), agentSocketPath })).toBe("deploy");
});

test("an encrypted key that the agent holds needs no passphrase", async () => {
  const identityFile = newKey(true);
  const agentSocketPath = await startAgent(identityFile);
  execFileSync("ssh-keygen", ["-p", "-P", "", ...ENCRYPTED, "-f", identityFile]);
  rmSync(`${identityFile}.pub`);
  expect(await whoami({ ...keyless("IdentitiesOnly yes"), agentSocketPath, identityFile })).toBe("deploy");
});

test("a key that cannot be used is explained", async () => {
  const identityFile = newKey(true, ...ENCRYPTED);
  expect(await failure({ ...keyless(), identityFile })).toContain("is encrypted. Set privateKeyPassword");
  expect(await failure(keyless(`IdentityFile ${identityFile}`))).toContain("is encrypted. Set privateKeyPassword");
  expect(await failure({ ...keyless(), identityFile, privateKeyPassword: "no" })).toContain("does not open");
  expect(await failure({ ...keyless(), identityFile: scratchFile(sshd) })).toContain("cannot be read");
  expect(await failure({ ...keyless(), privateKey: identityFile })).toContain("For a path, use identityFile");
  expect(await failure({ ...keyless(), agentSocketPath: scratchFile(sshd) })).toContain("does not answer");
});

test("a certificate works beside its key, by CertificateFile, and in an agent", async () => {
  const [key, logged] = [certifiedKey(), watchLog(sshd)];
  expect(await whoami({ ...keyless(), identityFile: key })).toBe("deploy");
  expect(await whoami({ ...keyless(`CertificateFile ${key}-cert.pub`), privateKey: readFileSync(key, "utf8") })).toBe(
    "deploy",
  );
  expect(await whoami({ ...keyless(), agentSocketPath: await startAgent(key) })).toBe("deploy");
  expect(logged(/Accepted .*-CERT/)).toBe(3);
});

test("a FIDO key is handed to the system's ssh", async () => {
  const key = pack("sk-ssh-ed25519@openssh.com", Buffer.alloc(32, 1), "ssh:").toString("base64");
  const identityFile = scratchFile(sshd, `sk-ssh-ed25519@openssh.com ${key}\n`);
  expect(await failure({ ...keyless(), identityFile })).toContain("Permission denied (publickey");
});

test("Dropbear takes a password", async () => {
  const connection = { ...keyless(), port: dropbear.port, hostKey: dropbear.hostKey, password: PASSWORD };
  expect(await whoami(connection)).toBe("deploy");
});

test("a key given to the system's ssh as text is gone after the login, and its folder after the connection", async () => {
  // The scratch folder itself is one that anyone can swap things in, which rules it out as a temporary one.
  const folder = `${dirname(sshd.scratch)}/a %h`;
  mkdirSync(folder);
  vi.stubEnv("TMPDIR", folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  const transport = connect({
    ...keyless(...CLIENTS[1].settings),
    privateKey: readFileSync(sshd.identityFile, "utf8"),
  });
  await transport.run(":");
  const path = `${folder}/${readdirSync(folder)[0]}`;
  expect([statSync(path).mode & 0o777, readdirSync(path)]).toEqual([0o700, ["known_hosts", "socket"]]);
  await transport.close();
  expect(existsSync(path)).toBe(false);
});
