import { once } from "node:events";
import { createServer, type Socket } from "node:net";
import { describe, expect, onTestFinished, test } from "vitest";
import { connect } from "../../provider/transport/index.js";
import type { ConnectionOptions } from "../../provider/transport/types.js";
import { startProxy, type TcpProxy } from "../support/proxy.js";
import { freePort, PASSWORD } from "../support/sshd.js";
import { CLIENTS, configured, failure, useSshd, watchLog, whoami } from "./support.js";

const sshd = useSshd();
const bastion = useSshd({ users: { gate: "/usr/sbin/nologin" }, user: "gate" });
const closed = useSshd({ config: ["AllowTcpForwarding no"] });

/** Lines of configuration that make `alias` a name for a server. */
function block(alias: string, server: typeof sshd, ...lines: string[]): string[] {
  const { port, identityFile, knownHosts } = server;
  return [
    `Host ${alias}`,
    ...lines,
    "HostName 127.0.0.1",
    `Port ${port}`,
    `IdentityFile ${identityFile}`,
    `UserKnownHostsFile ${knownHosts}`,
  ];
}

async function listen(onConnection: (socket: Socket) => void): Promise<number> {
  const port = await freePort();
  const server = createServer((socket) => onConnection(socket.on("error", () => {}).resume()));
  await once(server.listen(port, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return port;
}

describe.each(CLIENTS)("with $client", ({ settings }) => {
  const at = (port: number, ...lines: string[]): ConnectionOptions => ({
    ...configured(sshd, ...settings, ...lines),
    port,
    hostKey: sshd.hostKey,
  });

  test("twenty hosts behind one bastion with sshd's default limits share one connection to it", async () => {
    const [atBastion, atHosts] = [watchLog(bastion), watchLog(sshd)];
    const connection = configured(
      sshd,
      ...block("gate", bastion, "User gate"),
      ...block("node*", sshd, "ProxyJump gate", ...settings),
    );
    const users = await Promise.all(
      Array.from({ length: 20 }, (_, number) => whoami({ ...connection, host: `node${number}` })),
    );
    expect(users).toEqual(Array(20).fill("deploy"));
    expect([atBastion(/Accepted/), atHosts(/Accepted/), atHosts(/MaxStartups/)]).toEqual([1, 20, 0]);
  });

  test("a list of jump hosts is followed in order, whatever the first one needs", async () => {
    const [atBastion, atHost] = [watchLog(bastion), watchLog(sshd)];
    const jumps = [...block("first", bastion, ...settings), ...block("second", sshd, `Port ${await freePort()}`)];
    const connection = configured(sshd, ...jumps, "Host web1", `ProxyJump gate@first,app@second:${sshd.port}`);
    expect(await whoami(connection)).toBe("deploy");
    expect([atBastion(/Accepted .* gate/), atHost(/Accepted .* app/), atHost(/Accepted .* deploy/)]).toEqual([1, 1, 1]);
  });

  test("proxy has credentials of its own", async () => {
    const proxy = { host: "127.0.0.1", port: bastion.port, user: "gate", password: PASSWORD, hostKey: bastion.hostKey };
    expect(await whoami({ ...at(sshd.port), proxy })).toBe("deploy");
  });

  test("a failure names the hop at fault", async () => {
    const via = (server: typeof sshd, ...lines: string[]): string[] => [
      ...block("gate", server, ...lines),
      "Host web1",
      "ProxyJump gate",
    ];
    const port = await freePort();
    expect(await failure(at(sshd.port, ...via(bastion, `Port ${port}`)))).toMatch(
      /^web1: jump host gate: cannot reach.*refused/,
    );
    expect(await failure(at(port, ...via(bastion)))).toMatch(new RegExp(`^web1: cannot reach 127.0.0.1 port ${port}`));
    expect(await failure(at(sshd.port, ...via(closed)))).toMatch(/AllowTcpForwarding/);
  });

  test("a dead host fails at once, with the remedy", async () => {
    expect(await failure(at(await freePort()))).toMatch(
      /^web1: cannot reach 127.0.0.1 port \d+.*refused.*dialErrorLimit/,
    );
  });

  test("a host that never answers fails at its deadline, after one dial for all callers", async () => {
    let dials = 0;
    const connection = at(await listen(() => dials++), "ConnectTimeout 1");
    const [first, second] = await Promise.all([failure(connection), failure(connection)]);
    expect([first, second, dials]).toEqual([expect.stringMatching(/no answer .* in 1 s|timed out/), first, 1]);
  });

  test("a booting host is waited for, visibly", async () => {
    const port = await freePort();
    const notices: string[] = [];
    let booted: Promise<TcpProxy> | undefined;
    onTestFinished(async () => (await booted)?.stop());
    const transport = connect({ ...at(port), dialErrorLimit: 10, perDialTimeout: 15 }, (notice) => {
      notices.push(notice);
      booted ??= startProxy({ target: sshd.port, port });
    });
    expect((await transport.run(":")).exitCode).toBe(0);
    expect(notices[0]).toMatch(/^web1: .*refused.*; try 2 of 11 follows, giving up within 200 s$/);
  });
});

test("ConnectionAttempts sets the number of dials", async () => {
  const connection = { ...configured(sshd, "ConnectionAttempts 2"), port: await freePort() };
  expect(await failure(connection)).toContain("after 2 tries");
});

test("closing ends a wait that has no limit", async () => {
  const connection = { ...sshd.connection(), port: await freePort(), dialErrorLimit: -1 };
  connect(connection, () => void connect(connection).close());
  expect(await failure(connection)).toContain("closed before the login had ended");
});

test("a server that drops a connection before the login, as a crowded sshd does, is dialled again", async () => {
  let dials = 0;
  const port = await listen((socket) => socket.end(`Exceeded MaxStartups ${++dials}\r\n`));
  expect(await failure({ ...sshd.connection(), port })).toContain("no SSH handshake");
  expect(dials).toBe(4);
});

test("jump hosts that lead to each other are an error", async () => {
  const connection = configured(sshd, ...block("a", sshd, "ProxyJump b"), ...block("b", bastion, "ProxyJump a"));
  expect(await failure({ ...connection, host: "a" })).toMatch(/^a: jump host [ab]: ProxyJump goes in a circle/);
});
