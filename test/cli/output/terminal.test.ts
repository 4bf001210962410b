import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, expect, it } from "vitest";
import { printError } from "../../../provider/cli/output/errors.js";
import { confirm } from "../../../provider/cli/output/prompt.js";
import { Terminal } from "../../../provider/cli/output/terminal.js";
import { ExitCode, TmplError } from "../../../provider/common/errors.js";
import { capture, Screen } from "./support.js";

describe("Terminal", () => {
  it.each([
    [{ tty: true }, true],
    [{ tty: false }, false],
    [{ tty: true, env: { NO_COLOR: "1" } }, false],
    [{ tty: true, env: { NO_COLOR: "" } }, true],
    [{ tty: true, env: { TERM: "dumb" } }, false],
    [{ tty: true, env: { FORCE_COLOR: "0" } }, false],
    [{ tty: false, env: { FORCE_COLOR: "1" } }, true],
    [{ tty: false, color: true }, false],
    [{ tty: true, color: false, env: { FORCE_COLOR: "1" } }, false],
  ])("with %j, colour is %s", (options, colored) => {
    const { terminal, stdout } = capture(options);
    terminal.print(["red", "a"]);
    expect(stdout.text).toBe(colored ? "\x1b[31ma\x1b[0m\n" : "a\n");
  });

  it("spells out controls and bidi overrides, and keeps tabs and other scripts", () => {
    const { terminal, stdout } = capture();
    terminal.print("\x1b]0;x\x07\r\n\x9b\x7f", ["bold", "\u202e\u2066\ufeff"], "\té שלום 👩‍💻");
    expect(stdout.text).toBe("\\x1b]0;x\\x07\\r\\n\\x9b\\x7f\\u202e\\u2066\\ufeff\té שלום 👩‍💻\n");
  });

  it("prints JSON that is harmless and still parses to the same value", () => {
    const { terminal, stdout } = capture();
    const value = { text: "\x1b\x9b\u202e\n\\" };
    terminal.json(value);
    expect(stdout.text).toMatch(/^[ -~\n]+$/);
    expect(JSON.parse(stdout.text)).toEqual(value);
  });

  it("carries on in silence when the reader of its pipe goes away", async () => {
    const reader = spawn("sh", ["-c", "exec <&-; echo closed; exec sleep 60"]);
    await once(reader.stdout, "data");
    const stderr = new Screen(false);
    const terminal = new Terminal({ stdout: reader.stdin, stderr, env: {} });
    terminal.print("one");
    const [error] = await once(reader.stdin, "error");
    reader.kill();
    terminal.print("two");
    terminal.note("still here");
    expect([error.code, stderr.text]).toEqual(["EPIPE", "still here\n"]);
  });
});

describe("printError", () => {
  it("shows a user's mistake without a stack trace, and returns its code", () => {
    const { terminal, stderr } = capture();
    expect(printError(terminal, new TmplError(ExitCode.render, "a.j2:1: bad\n  1 | \x1b[2J"))).toBe(8);
    expect(stderr.text).toBe("error: a.j2:1: bad\n  1 | \\x1b[2J\n");
  });

  it("shows a fault of ours with its stack", () => {
    const { terminal, stderr } = capture();
    expect(printError(terminal, new TypeError("oops"))).toBe(1);
    expect(stderr.text).toMatch(/report this as a bug.\nTypeError: oops\n +at /);
  });
});

describe("confirm", () => {
  it.each([
    ["y\n", true],
    [" YES \n", true],
    ["no\n", false],
    ["\n", false],
    ["", false],
    ["yikes\n", false],
    ["what\ny\n", true],
  ])("takes %j as %s", async (typed, answer) => {
    const { terminal, stdin } = capture({ tty: true });
    stdin.end(typed);
    expect(await confirm(terminal, "Apply?")).toBe(answer);
  });

  it("says what to pass when there is no terminal", async () => {
    const refusal = { exitCode: ExitCode.usage, message: expect.stringContaining("Pass -y") };
    await expect(confirm(capture().terminal, "Apply?")).rejects.toMatchObject(refusal);
  });
});
