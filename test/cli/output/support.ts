import { createHash } from "node:crypto";
import { PassThrough, Writable } from "node:stream";
import { Terminal, type TerminalOptions } from "../../../provider/cli/output/terminal.js";
import type { Change, PathState } from "../../../provider/plan/types.js";

type FileState = Extract<PathState, { kind: "file" }>;

export const absent: PathState = { kind: "absent" };

export class Screen extends Writable {
  text = "";

  constructor(readonly isTTY: boolean) {
    super();
  }

  override _write(chunk: Buffer, _encoding: string, done: () => void): void {
    this.text += chunk.toString();
    done();
  }
}

export function capture({ tty = false, ...options }: TerminalOptions & { tty?: boolean } = {}) {
  const [stdout, stderr] = [new Screen(tty), new Screen(tty)];
  const stdin = Object.assign(new PassThrough(), { isTTY: tty });
  return { terminal: new Terminal({ stdout, stderr, stdin, env: {}, ...options }), stdout, stderr, stdin };
}

export function file(text: string, more: Partial<FileState> = {}): FileState {
  const sha256 = createHash("sha256").update(text).digest("hex");
  const size = Buffer.byteLength(text);
  return { kind: "file", sha256, size, owner: "root", group: "root", mode: 0o644, text, ...more };
}

export function change(before: PathState, after: PathState, more: Partial<Change> = {}): Change {
  const action = before.kind === "absent" ? "create" : after.kind === "absent" ? "remove" : "update";
  return { path: "/etc/a", action, before, after, drift: false, takeover: false, secret: false, warnings: [], ...more };
}

export const unchanged = change(file("a"), file("a"), { action: "none" });
