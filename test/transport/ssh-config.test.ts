import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { hostname, userInfo } from "node:os";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { connect, prepareLogins } from "../../provider/transport/index.js";
import { isThisMachine } from "../../provider/transport/this-machine.js";
import { freePort } from "../support/sshd.js";
import { CLIENTS, configured, failure, output, scratchFile, useSshd, watchLog, whoami } from "./support.js";

const users = { fisher: "/usr/bin/fish", cshell: "/usr/bin/tcsh", noisy: "/bin/bash", locked: "/usr/sbin/nologin" };
const sshd = useSshd({ users, config: ["AcceptEnv COLOUR", "Banner /etc/passwd"] });
const modern = useSshd({ config: ["KexAlgorithms sntrup761x25519-sha512@openssh.com"] });

describe("login shells", () => {
  beforeAll(async () => {
    await sshd.run(`mkdir -p /home/fisher/.config/fish /home/fisher/.local/share/fish/generated_completions
      echo 'echo hello; echo oops >&2' | tee /home/fisher/.config/fish/config.fish >/home/cshell/.cshrc
      chown -R fisher /home/fisher
      echo 'printf "no newline"; printf "\\033[31m" >&2' >/home/noisy/.bashrc
      echo 'fisher,cshell,noisy ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/shells`);
  });

  test.each(["fisher", "cshell", "noisy"])("nothing that the shell of %s prints or parses matters", async (user) => {
    for (const sudo of [false, true]) {
      const printed = await output({ ...sshd.connection(), user, sudo }, "a='!x'\necho \"$a\"; cat", {
        input: [Buffer.from("in")],
      });
      expect(printed).toBe("!x\nin");
    }
  });

  test("a login that merges the two streams still works", async () => {
    writeFileSync(sshd.path("/home/noisy/.bashrc"), "exec 2>&1\n");
    expect(await output({ ...sshd.connection(), user: "noisy" }, "echo out")).toBe("out\n");
  });

  test.each(CLIENTS)("an account without a shell is explained by $client", async ({ settings }) => {
    expect(await failure({ ...configured(sshd, ...settings), user: "locked" })).toMatch(
      /did not start sh.*not available/,
    );
  });
});

test("the connection's fields win over the configuration", async () => {
  const connection = configured(sshd, "User app", `Port ${await freePort()}`);
  expect(await whoami({ ...connection, port: sshd.port })).toBe("app");
  expect(await whoami({ ...connection, port: sshd.port, user: "admin" })).toBe("admin");
});

test("settings that are asked for ahead are each host's own, and a broken one fails alone", async () => {
  const [app, admin, last] = ["app", "admin", "app"].map((user) => configured(sshd, `User ${user}`));
  const odd = `${sshd.scratch}/it's $(so) "odd"`;
  copyFileSync(admin.sshConfig, odd);
  const broken = configured(sshd, "Colour red");
  prepareLogins([app, { ...admin, sshConfig: odd }, broken, last]);
  expect(await failure(broken)).toMatch(/ssh cannot use its configuration.*colour/i);
  // The login is as admin only if the settings were read before this change.
  writeFileSync(odd, "User nobody\n");
  expect(await Promise.all([app, { ...admin, sshConfig: odd }, last].map(whoami))).toEqual(["app", "admin", "app"]);
});

test.each(CLIENTS)("Match, SetEnv and the tokens of a key's path are followed by $client", async ({ settings }) => {
  copyFileSync(sshd.identityFile, `${sshd.scratch}/app-at-127.0.0.1`);
  const lines = [
    "Match originalhost shop",
    "HostName 127.0.0.1",
    `Port ${sshd.port}`,
    "User app",
    'SetEnv COLOUR="a=b c"',
  ];
  const sshConfig = scratchFile(sshd, [...settings, ...lines, `IdentityFile ${sshd.scratch}/%r-at-%h`, ""].join("\n"));
  expect(await output({ host: "shop", sshConfig, hostKey: sshd.hostKey }, 'id -un; echo "$COLOUR"')).toBe(
    "app\na=b c\n",
  );
});

test("ProxyCommand is run once for all the scripts of a host", async () => {
  const calls = scratchFile(sshd);
  const connection = configured(
    sshd,
    `ProxyCommand sh -c 'echo %h >>${calls}; exec busybox nc %h %p'`,
    "RequestTTY force",
    "RemoteCommand top",
  );
  expect(await Promise.all([whoami(connection), whoami(connection)])).toEqual(["deploy", "deploy"]);
  expect(await whoami({ ...connection, sudo: true })).toBe("root");
  expect(readFileSync(calls, "utf8")).toBe("127.0.0.1\n");
});

test("a key exchange that ssh2 lacks goes to the system's ssh, whichever side insists on it", async () => {
  expect(await whoami(modern.connection())).toBe("deploy");
  expect(await whoami(configured(sshd, "KexAlgorithms sntrup761x25519-sha512@openssh.com"))).toBe("deploy");
  expect(await failure(configured(modern, "KexAlgorithms curve25519-sha256"))).toContain("no matching key exchange");
});

test("a master that the user has open is used, and left open", async () => {
  const connection = configured(sshd, `ControlPath ${sshd.scratch}/master-%r`);
  const ssh = (...args: string[]): unknown =>
    execFileSync("ssh", ["-F", String(connection.sshConfig), ...args, "web1"], { stdio: "ignore" });
  ssh("-MNf");
  const logged = watchLog(sshd);
  expect(await whoami(connection)).toBe("deploy");
  await connect(connection).close();
  expect(logged(/Accepted/)).toBe(0);
  ssh("-O", "exit");
});

test("a configuration that ssh cannot read is reported in ssh's words", async () => {
  expect(await failure(configured(sshd, "Prot 22"))).toMatch(/^web1: ssh cannot use its configuration.*line 1.*prot/);
  expect(await failure({ host: "127.0.0.1", port: sshd.port, sshConfig: scratchFile(sshd) })).toContain("No such file");
});

test("a machine without ssh can still connect", async () => {
  const empty = scratchFile(sshd);
  mkdirSync(empty);
  vi.stubEnv("PATH", empty);
  onTestFinished(() => void vi.unstubAllEnvs());
  const { port, hostKey, identityFile } = sshd;
  expect(await whoami({ host: "127.0.0.1", user: "app", port, hostKey, identityFile })).toBe("app");
  expect(await failure({ host: "127.0.0.1", port, sshConfig: sshd.sshConfig })).toContain("Install OpenSSH's client");
});

describe("this machine", () => {
  test.each(["local", "localhost", hostname(), hostname().toUpperCase()])("%s needs no SSH", async (host) => {
    const connection = { host, sshConfig: "/dev/null", user: userInfo().username };
    // Asked first, so that a mistake does not dial this machine's own sshd.
    expect(await isThisMachine(connection)).toBe(true);
    expect(await output(connection, "echo $PPID")).toBe(`${process.pid}\n`);
  });

  test.each([
    [true, {}, "Host *\nUser deploy\nPort 2222\nProxyJump gate\nHostName %h.example"],
    [true, {}, "Host localhost\nHostName 127.0.0.1"],
    [false, {}, "Host localhost\nHostName 127.0.0.2"],
    [false, {}, "Host localhost\nPort 2222"],
    [false, {}, "Host localhost\nUser deploy"],
    [false, {}, "Host localhost\nProxyJump gate"],
    [false, { host: "local" }, "Host local\nHostName 127.0.0.2"],
    [false, { port: 22 }, ""],
    [false, { user: "deploy" }, ""],
    [false, { proxy: { host: "gate" } }, ""],
    [false, { host: "127.0.0.1" }, ""],
  ])("is meant: %s, by localhost with %j and %j", async (expected, options, config) => {
    expect(await isThisMachine({ host: "localhost", sshConfig: scratchFile(sshd, config), ...options })).toBe(expected);
  });
});
