import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { Progress } from "../../../provider/cli/output/progress.js";
import { capture } from "./support.js";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

describe("Progress", () => {
  it.each([{ tty: false }, { tty: true, env: { CI: "true" } }])("prints plain lines with %j", (options) => {
    const { terminal, stdout, stderr } = capture(options);
    const progress = new Progress(terminal, "Applying", ["a", "b"]);
    progress.update("a", "writing");
    progress.update("a", "writing");
    progress.finish("a", "failed");
    progress.stop();
    expect([stdout.text, stderr.text]).toEqual(["", "Applying: 2 hosts\na: writing\na: failed (1/2)\n"]);
  });

  it("keeps 200 hosts within twelve rows, below other output, and erases them at the end", () => {
    const { terminal, stderr } = capture({ tty: true, color: false });
    const hosts = Array.from({ length: 200 }, (_, index) => `web${index}`);
    const progress = new Progress(terminal, "Applying", hosts);
    for (const host of hosts) progress.update(host, "writing");
    progress.finish("web0", "failed");
    vi.advanceTimersByTime(100);
    const frame = stderr.text;
    expect(frame.match(/\n/g)).toHaveLength(12);
    expect(frame).toMatch(/1\/200 hosts, 1 failed\n {2}web1 +writing\n.*and 189 more/s);

    terminal.log("warning", "hm");
    progress.stop();
    vi.advanceTimersByTime(1000);
    const erase = "\r\x1b[12A\x1b[J";
    expect(stderr.text).toBe(`${frame}${erase}warning: hm\n${frame}${erase}`);
  });
});
