// What the provider is told of a whole stack, since the engine tells it of one resource at a time.
import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";
import { wishesOf } from "../plan/index.js";
import type { Service } from "../plan/types.js";
import type { Blueprint } from "../site/types.js";
import type { ConnectionOptions } from "../transport/types.js";

/** Plain JSON. */
export interface Briefing {
  /** `project/stack`. */
  stack: string;
  hosts: HostBriefing[];
  /** From the command alone, which has read the state and shown a plan. */
  plan?: {
    formerStacks: string[];
    /** The hosts that the state has. With `hosts`, they are all that the stack has. Absent if it was not read. */
    recordedHosts?: string[];
    /** The ids of its resources, and of those whose host has left the inventory or is reached in another way now. */
    resources?: string[];
    departed?: string[];
  };
}

/** One host, as it is declared today. */
export interface HostBriefing {
  name: string;
  connection: ConnectionOptions;
  /** The wish for each declared path. Absent if nothing was rendered. */
  wishes?: [path: string, wish: string][];
  services?: Record<string, Service>;
  /** Its names before the stack was renamed. */
  formerNames?: string[];
  /** The other hosts that lead to some of the same files. Default: any may. */
  twins?: string[];
  /** With a `plan`: the signatures of the changes that may be made. */
  approved?: string[];
  /** With a `plan`: how many of its resources the engine will create or update. */
  due?: number;
  /** Drop it from the state if it cannot be reached. */
  forget?: boolean;
}

export function briefHost(
  { name, connection }: Pick<HostBriefing, "name" | "connection">,
  { files, services }: Pick<Blueprint, "files" | "services">,
): HostBriefing {
  return { name, connection, wishes: files.flatMap((file) => wishesOf(file, file.content?.sha256)), services };
}

const CIPHER = "aes-256-gcm";
const [NONCE_BYTES, TAG_BYTES] = [12, 16];

/** For a file, which must not hold passwords. `key` is 32 bytes in hexadecimal. */
export function encryptBriefings(briefings: Briefing[], key: string): Buffer {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv(CIPHER, Buffer.from(key, "hex"), nonce);
  const text = Buffer.concat([cipher.update(JSON.stringify(briefings)), cipher.final()]);
  return Buffer.concat([nonce, cipher.getAuthTag(), text]);
}

export function decryptBriefings(bytes: Buffer, key: string): Briefing[] {
  const decipher = createDecipheriv(CIPHER, Buffer.from(key, "hex"), bytes.subarray(0, NONCE_BYTES));
  decipher.setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
  const text = Buffer.concat([decipher.update(bytes.subarray(NONCE_BYTES + TAG_BYTES)), decipher.final()]);
  return JSON.parse(text.toString());
}
