import { randomUUID } from "node:crypto";
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, expect, vi } from "vitest";
import { TmplError } from "../../provider/common/errors.js";
import { closeAll, connect } from "../../provider/transport/index.js";
import type { Connection, ConnectionOptions, RunOptions } from "../../provider/transport/types.js";
import { type Sshd, type SshdOptions, startSshd } from "../support/sshd.js";

/**
 * Settings that choose each way of speaking SSH. Only the system's ssh knows revocation lists, even an empty one.
 * Its default key exchange would take most of these tests' time.
 */
export const CLIENTS = [
  { client: "ssh2", settings: [] },
  { client: "system ssh", settings: ["RevokedHostKeys /dev/null", "KexAlgorithms curve25519-sha256"] },
];

/** A server for the tests of a file, filled in before they run. Each test starts with no connection and no agent. */
export function useSshd(options?: SshdOptions): Sshd {
  const sshd = {} as Sshd;
  beforeAll(async () => void Object.assign(sshd, await startSshd(options)));
  beforeEach(() => void vi.stubEnv("SSH_AUTH_SOCK", undefined));
  afterEach(closeAll);
  afterAll(() => sshd.stop());
  return sshd;
}

export function scratchFile(sshd: Sshd, content?: string): string {
  const path = join(sshd.scratch, randomUUID());
  if (content !== undefined) writeFileSync(path, content, { mode: 0o600 });
  return path;
}

/** A connection to web1, with lines of SSH configuration that win over the server's own. */
export function configured(sshd: Sshd, ...lines: string[]): ConnectionOptions {
  return {
    host: "web1",
    sshConfig: scratchFile(sshd, [...lines, "Host *", `Include ${sshd.sshConfig}`, ""].join("\n")),
  };
}

export async function output(connection: Connection, script: string, options?: RunOptions): Promise<string> {
  const { stdout, stderr, exitCode } = await connect(connection).run(script, options);
  expect({ stderr, exitCode }).toEqual({ stderr: "", exitCode: 0 });
  return stdout.toString();
}

export async function whoami(connection: Connection): Promise<string> {
  return (await output(connection, "id -un")).trim();
}

/** The message of a run that must fail as unreachable, in one line. */
export async function failure(connection: Connection, script = ":", options?: RunOptions): Promise<string> {
  const error = await connect(connection)
    .run(script, options)
    .catch((caught) => caught);
  expect(error).toBeInstanceOf(TmplError);
  expect(error.exitCode).toBe(12);
  expect(error.message).not.toMatch(/\p{Cc}|debug1/u);
  return error.message;
}

/** Counts the lines that the server logs from now on. */
export function watchLog(sshd: Sshd): (pattern: RegExp) => number {
  const start = sshd.log().length;
  return (pattern) =>
    sshd
      .log()
      .slice(start)
      .split("\n")
      .filter((line) => pattern.test(line)).length;
}

/** Adds lines to the server's configuration, and waits until they count. */
export async function reconfigure(sshd: Sshd, ...lines: string[]): Promise<void> {
  const logged = watchLog(sshd);
  appendFileSync(sshd.path("/etc/ssh/sshd_config"), `${lines.join("\n")}\n`);
  await sshd.run('kill -HUP "$(cat /run/sshd.pid)"');
  await eventually(() => expect(logged(/Server listening/)).toBe(1));
}

export function eventually(check: () => unknown): Promise<unknown> {
  return vi.waitFor(check, { timeout: 60_000, interval: 20 });
}

/** Shell that waits for a file to appear. */
export function awaitFile(path: string): string {
  return `until [ -e ${path} ]; do sleep 0.02; done`;
}
