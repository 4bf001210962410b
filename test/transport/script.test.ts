import { execFileSync } from "node:child_process";
import { createHash, randomBytes } from "node:crypto";
import { existsSync, writeFileSync } from "node:fs";
import { PassThrough } from "node:stream";
import { describe, expect, test } from "vitest";
import { Dialogue } from "../../provider/transport/dialogue.js";
import { closeAll, connect } from "../../provider/transport/index.js";
import { MarkedStream } from "../../provider/transport/marked-stream.js";
import { quote } from "../../provider/transport/quote.js";
import { runScript } from "../../provider/transport/script.js";
import type { Connection } from "../../provider/transport/types.js";
import { PASSWORD } from "../support/sshd.js";
import { awaitFile, CLIENTS, configured, eventually, failure, output, scratchFile, useSshd } from "./support.js";

const openSsh = useSshd();
const dropbear = useSshd({ dropbear: true, tools: "BusyBox", sh: "busybox" });
const bash = useSshd({ sh: "bash" });

const ways: [string, () => Connection][] = [
  ["this machine", () => "local"],
  ["OpenSSH", () => openSsh.connection()],
  ["the system's ssh", () => configured(openSsh, ...CLIENTS[1].settings)],
  ["a jump host", () => ({ ...openSsh.connection(), proxy: { host: "web1" } })],
  ["Dropbear with BusyBox", () => dropbear.connection()],
  ["sudo with bash as sh", () => ({ ...bash.connection(), sudo: true })],
  ["sudo with a password", () => ({ ...openSsh.connection(), user: "admin", sudo: true, sudoPassword: PASSWORD })],
];

describe.each(ways)("through %s", (_name, connectionOf) => {
  test("a script's output, errors and exit code come back exactly, however it ends", async () => {
    const transport = connect(connectionOf());
    const run = async (script: string): Promise<unknown[]> => {
      const { stdout, stderr, exitCode } = await transport.run(script);
      return [stdout.toString("latin1"), stderr, exitCode];
    };
    expect(await run("printf 'a\\0\\377'; printf é >&2; exit 255")).toEqual(["a\0\xff", "é", 255]);
    expect(await run("cat # no input, and no last newline")).toEqual(["", "", 0]);
    expect(await run("trap 'echo bye' EXIT; set -e; false; echo no")).toEqual(["bye\n", "", 1]);
    expect(await run("exec echo replaced")).toEqual(["replaced\n", "", 0]);
    expect(await run("} 'unbalanced")).toEqual(["", expect.stringMatching(/syntax/i), expect.toBeOneOf([1, 2])]);
  });

  test("a long script gets exactly its input, and neither is in any argument list", async () => {
    const connection = connectionOf();
    const data = `private-words '"$(x)\\ \u0081é\n`.repeat(3000);
    const input = [Buffer.from("exit 9\n"), Buffer.alloc(0), randomBytes(3_000_000)];
    const script = `printf %s ${quote(data)} | sha256sum; cat /proc/[0-9]*/cmdline >&2 2>/dev/null; sha256sum`;
    const { stdout, stderr } = await connect(connection).run(script, { input });
    const digest = (bytes: Buffer | string): string => `${createHash("sha256").update(bytes).digest("hex")}  -\n`;
    expect(stdout.toString()).toBe(digest(data) + digest(Buffer.concat(input)));
    expect(stderr).toContain("sh\0");
    expect(stderr).not.toContain("private-words");
    expect(stderr).not.toContain(PASSWORD);
  });

  test("both streams are drained, however much they carry", async () => {
    const { stdout, stderr } = await connect(connectionOf()).run(
      "head -c 5000000 /dev/zero >&2; head -c 5000000 /dev/zero",
    );
    expect([stdout.length, stderr.length]).toEqual([5_000_000, 5_000_000]);
  });

  test("input is pulled only as the script reads, and let go when the script ends", async () => {
    let pulled = 0;
    let closed = false;
    function* endless(): Generator<Buffer> {
      try {
        for (; ; pulled++) yield Buffer.alloc(100_000);
      } finally {
        closed = true;
      }
    }
    expect(await output(connectionOf(), "head -c 1000000 | wc -c", { input: endless() })).toBe("1000000\n");
    await eventually(() => expect(closed).toBe(true));
    expect(pulled).toBeLessThan(150);
  });

  test("a daemon that keeps the pipes open holds nothing up, and lives on", async () => {
    const connection = connectionOf();
    const [go, done] = [scratchFile(openSsh), scratchFile(openSsh)];
    const daemon = `(until [ -e ${go} ] || [ ! -d ${openSsh.scratch} ]; do sleep 0.1; done; : >${done}) & echo started`;
    expect(await output(connection, daemon)).toBe("started\n");
    writeFileSync(go, "");
    await eventually(() => expect(existsSync(done)).toBe(true));
  });

  test("more scripts at once than a connection has sessions all run", async () => {
    const connection = connectionOf();
    const numbers = Array.from({ length: 14 }, (_, number) => `${number}\n`);
    expect(await Promise.all(numbers.map((line) => output(connection, "cat", { input: [Buffer.from(line)] })))).toEqual(
      numbers,
    );
  });

  test("a shell that is killed is a failure, not a result", async () => {
    expect(await failure(connectionOf(), "echo half; kill -9 $$")).toMatch(
      /^(web1|local): .* before the work was seen to end/,
    );
  });
});

test("an input that fails is the run's failure, after the script has seen its end", async () => {
  const done = scratchFile(openSsh);
  function* broken(): Generator<Buffer> {
    yield Buffer.from("some");
    throw new Error("the source has gone");
  }
  await expect(connect(openSsh.connection()).run(`cat; : >${done}`, { input: broken() })).rejects.toThrow("has gone");
  expect(existsSync(done)).toBe(true);
});

test("a silent script is given up, but not killed", async () => {
  const [go, done] = [scratchFile(openSsh), scratchFile(openSsh)];
  const message = await failure("local", `${awaitFile(go)}; echo unheard; : >${done}`, { idleTimeoutMs: 200 });
  expect(message).toContain("local: no answer for 0.2 s");
  writeFileSync(go, "");
  await eventually(() => expect(existsSync(done)).toBe(true));
});

test.each([["dash"], ["bash"], ["busybox", "sh"]])(
  "%s does nothing with a script cut at any byte",
  async (...shell) => {
    const [stdin, stdout, stderr] = [new PassThrough(), new PassThrough(), new PassThrough()];
    const dialogue = new Dialogue({ stdin, stdout, stderr, ended: Promise.resolve({}), release: () => {} });
    await expect(runScript(dialogue, "echo 'ran'\n}\necho ran", {})).rejects.toThrow("lost");
    const sent: string = stdin.read().toString().trimEnd();
    const cuts = Array.from(sent, (_, at) => `printf %s ${quote(sent.slice(0, at))} | ${shell.join(" ")}`);
    const run = (input: string): string => execFileSync("sh", { input: `${input}\n:`, stdio: "pipe" }).toString();
    expect(run(cuts.join("\n"))).toBe("");
    expect(run(`printf %s ${quote(sent)} | ${shell.join(" ")}`)).toContain("ran");
  },
);

test("a marker is found though it arrives a byte at a time", async () => {
  const stream = new PassThrough();
  const marked = new MarkedStream(stream, () => {});
  const before = marked.until("<end>");
  for (const letter of "a<en<end>b") stream.emit("data", Buffer.from(letter));
  expect([String(await before), marked.rest()]).toEqual(["a<en", "b"]);
});

// The crash is a race, and likeliest on a new connection.
test.each(CLIENTS)("Dropbear survives scripts that end while others begin, with $client", async ({ settings }) => {
  const connection = configured(dropbear, ...settings);
  const numbers = Array.from({ length: 8 }, (_, number) => `${number}\n`);
  for (let round = 0; round < 10; round++) {
    expect(await Promise.all(numbers.map((line) => output(connection, `echo ${line}`)))).toEqual(numbers);
    await closeAll();
  }
});
