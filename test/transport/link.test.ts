import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { connect } from "../../provider/transport/index.js";
import type { Connection, ConnectionOptions } from "../../provider/transport/types.js";
import { startProxy, type TcpProxy } from "../support/proxy.js";
import {
  awaitFile,
  CLIENTS,
  configured,
  eventually,
  failure,
  output,
  scratchFile,
  useSshd,
  watchLog,
  whoami,
} from "./support.js";

const sshd = useSshd();
const narrow = useSshd({ config: ["MaxSessions 1"] });

async function proxied(lines: string[], latencyMs = 0): Promise<[ConnectionOptions, TcpProxy]> {
  const proxy = await startProxy({ target: sshd.port, latencyMs });
  onTestFinished(proxy.stop);
  return [{ ...configured(sshd, ...lines), port: proxy.port, hostKey: sshd.hostKey }, proxy];
}

/** Runs code in a process group of its own, with `transport` connected. */
function program(connection: Connection, code: string): ReturnType<typeof spawn> & { stdout: NodeJS.ReadableStream } {
  const module = JSON.stringify(join(__dirname, "../../dist/transport"));
  const source = `const transport = require(${module}).connect(${JSON.stringify(connection)}); (async () => { ${code} })()`;
  return spawn(process.execPath, [scratchFile(sshd, source)], { detached: true, stdio: ["ignore", "pipe", "inherit"] });
}

describe.each(CLIENTS)("with $client", ({ settings }) => {
  test("one login serves many scripts at once, with and without sudo, within ten sessions", async () => {
    const [connection, proxy] = await proxied(settings);
    const logged = watchLog(sshd);
    await Promise.all(Array.from({ length: 30 }, (_, number) => whoami({ ...connection, sudo: number % 3 === 0 })));
    expect([proxy.connections, logged(/no more sessions/)]).toEqual([1, 0]);
  });

  test("a server that allows one session runs every script", async () => {
    const [connection, logged] = [configured(narrow, ...settings), watchLog(narrow)];
    expect(await Promise.all(Array.from({ length: 6 }, () => whoami(connection)))).toEqual(Array(6).fill("deploy"));
    expect(logged(/Accepted/)).toBe(1);
  });

  test("a script whose link is cut sees the end of its input and runs on, and the next one logs in again", async () => {
    const [connection, proxy] = await proxied(settings);
    const [go, done] = [scratchFile(sshd), scratchFile(sshd)];
    await whoami(connection);
    proxy.cut(1_000_000);
    const script = `size=$(wc -c); ${awaitFile(go)}; echo unheard; echo "$size" >${done}`;
    expect(await failure(connection, script, { input: [Buffer.alloc(9_000_000)] })).toMatch(
      /^web1: the connection was lost/,
    );
    writeFileSync(go, "");
    await eventually(() => expect(Number.parseInt(readFileSync(done, "utf8"), 10)).toBeLessThan(1_000_000));
    expect([await whoami(connection), proxy.connections]).toEqual(["deploy", 2]);
  });

  test("a jump host that dies fails the script behind it, and is replaced", async () => {
    const [{ port, hostKey }, proxy] = await proxied([]);
    const connection = { ...configured(sshd, ...settings), proxy: { host: "web1", port, hostKey } };
    proxy.cut(500_000);
    expect(await failure(connection, "wc -c", { input: [Buffer.alloc(9_000_000)] })).toContain("was lost");
    expect([await whoami(connection), proxy.connections]).toEqual(["deploy", 2]);
  });

  test("a script that is cut on its way does nothing", async () => {
    const [connection, proxy] = await proxied(settings);
    const touched = scratchFile(sshd);
    const server = (await output(connection, "echo $PPID")).trim();
    proxy.cut(150_000);
    expect(await failure(connection, `: >${touched}\n${": padding\n".repeat(30_000)}`)).toContain("lost");
    await eventually(() => sshd.run(`[ ! -e /proc/${server} ] && ! grep -qs '^Uid:.42001' /proc/[0-9]*/status`));
    expect(existsSync(touched)).toBe(false);
  });

  test("keepalives find a link that has gone silent", async () => {
    const [connection, proxy] = await proxied([...settings, "ServerAliveInterval 1", "ServerAliveCountMax 1"]);
    function* input(): Generator<Buffer> {
      proxy.blackHole();
      yield Buffer.from("never arrives");
    }
    expect(await failure(connection, "cat", { input: input() })).toContain("the connection was lost");
  });

  test("a pooled connection that died while idle is replaced", async () => {
    const [connection, proxy] = await proxied(settings);
    await whoami(connection);
    proxy.cut();
    expect([await whoami(connection), proxy.connections]).toEqual(["deploy", 2]);
  });

  test("a fresh login is a connection of its own, and its refusal leaves the pooled one alone", async () => {
    const [connection, proxy] = await proxied(settings);
    await output({ ...connection, sudo: true }, "mv /etc/ssh/authorized_keys /run/keys");
    expect(await failure(connection, ":", { freshLogin: true })).toContain("was refused");
    await output({ ...connection, sudo: true }, "mv /run/keys /etc/ssh/authorized_keys");
    expect([await output(connection, "echo in", { freshLogin: true }), proxy.connections]).toEqual(["in\n", 3]);
  });

  test("closing fails the scripts that run, and a later one logs in again", async () => {
    const connection = configured(sshd, ...settings);
    async function* input(): AsyncGenerator<Buffer> {
      await connect(connection).close();
      yield Buffer.from("late");
    }
    expect(await failure(connection, "cat", { input: input() })).toContain("lost");
    expect(await whoami(connection)).toBe("deploy");
  });
});

test("a silent pooled connection is replaced before the script is sent", async () => {
  const [connection, proxy] = await proxied([]);
  await whoami(connection);
  proxy.blackHole();
  expect([await output(connection, "echo in", { idleTimeoutMs: 2000 }), proxy.connections]).toEqual(["in\n", 2]);
});

test("keepalives are answered while a script is quiet", async () => {
  const [connection, proxy] = await proxied(["ServerAliveInterval 1", "ServerAliveCountMax 60"]);
  async function* input(): AsyncGenerator<Buffer> {
    const before = proxy.roundTrips;
    await eventually(() => expect(proxy.roundTrips).toBeGreaterThan(before));
    yield Buffer.from("still here");
  }
  expect(await output(connection, "cat", { input: input() })).toBe("still here");
});

test("a script takes three round trips, and one more for input or for sudo", async () => {
  const [connection, proxy] = await proxied([], 40);
  const count = async (sudo: boolean, input?: Buffer[]): Promise<number> => {
    const before = proxy.roundTrips;
    await output({ ...connection, sudo }, "cat", { input });
    return proxy.roundTrips - before;
  };
  await count(false);
  // The close of the session before may be answered apart from the opening of the next.
  expect(await count(false)).toBeLessThanOrEqual(3 + 1);
  expect(await count(false, [Buffer.from("x")])).toBeLessThanOrEqual(4 + 1);
  expect(await count(true)).toBeLessThanOrEqual(4 + 1);
});

describe.each<[string, () => Connection]>([
  ["this machine", () => "local"],
  ["ssh2 and a jump host", () => ({ ...sshd.connection(), proxy: { host: "web1" } })],
  ["the system's ssh", () => configured(sshd, ...CLIENTS[1].settings)],
])("a process that uses %s", (_name, connectionOf) => {
  test("lives while a script runs and ends by itself afterwards", async () => {
    const child = program(
      connectionOf(),
      'for (const n of [1, 2]) process.stdout.write((await transport.run("echo " + n)).stdout)',
    );
    expect(await Promise.all([text(child.stdout), once(child, "exit")])).toEqual(["1\n2\n", [0, null]]);
  });

  test.each(["SIGINT", "SIGKILL"])("leaves its script running when its group gets %s", async (signal) => {
    const done = scratchFile(sshd);
    const script = JSON.stringify(`cat; echo unheard; : >${done}`);
    const input = '(async function* () { console.log("begun"); await new Promise(() => {}); })()';
    const child = program(connectionOf(), `await transport.run(${script}, { input: ${input} })`);
    await once(child.stdout, "data");
    process.kill(-Number(child.pid), signal);
    await eventually(() => expect(existsSync(done)).toBe(true));
  });
});
