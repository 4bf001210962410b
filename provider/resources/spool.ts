// Hands bytes to the provider's process through a file, which is useless without a key that is never stored.
import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { remember, scratchFolder } from "../common/index.js";

const CIPHER = "aes-256-ctr";
/** Each key serves once. The host checks the bytes against their digest, so they need no seal here. */
const COUNTER = Buffer.alloc(16);
const TICKET = /^spool:([\da-f]{64}):(.+)$/s;

let folder: string | undefined;
/** By digest, since many hosts get the same bytes. */
const tickets = new Map<string, string>();

/** Gives a ticket, which holds the file's path and its key. A program outlives the updates of its resources. */
export function spool(sha256: string, bytes: Buffer): string {
  return remember(tickets, sha256, () => {
    folder ??= scratchFolder();
    const [path, key] = [join(folder, String(tickets.size)), randomBytes(32)];
    writeFileSync(path, createCipheriv(CIPHER, key, COUNTER).update(bytes), { mode: 0o600 });
    return `spool:${key.toString("hex")}:${path}`;
  });
}

/** The file that a ticket names; `undefined` for any other text. */
export function spooledPath(ticket: string): string | undefined {
  return TICKET.exec(ticket)?.[2];
}

/** Hosts that are updated together share one copy. */
const opened = new Map<string, WeakRef<Buffer>>();

export function unspool(ticket: string): Buffer {
  const [, key, path] = TICKET.exec(ticket) as RegExpExecArray;
  const bytes =
    opened.get(ticket)?.deref() ??
    createDecipheriv(CIPHER, Buffer.from(key, "hex"), COUNTER).update(readFileSync(path));
  opened.set(ticket, new WeakRef(bytes));
  return bytes;
}
