// A stack's configuration file, as far as its secrets and their key go.
import { writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { isScalar, parseDocument } from "yaml";
import { readSettings, readText } from "./project-files.js";
import type { StackKey } from "./types.js";

export const KEY_FIELDS = ["encryptionsalt", "secretsprovider", "encryptedkey"];

export function readStackFile(path: string | undefined): { key?: StackKey; holdsSecrets: boolean } {
  const { config, encryptionsalt, secretsprovider, encryptedkey }: StackKey & { config?: unknown } = readSettings(path);
  const holdsSecrets = /\{"secure":"[^"]*"\}/.test(JSON.stringify(config ?? {}));
  if (secretsprovider && !["passphrase", "default"].includes(secretsprovider)) {
    return { key: { secretsprovider, encryptedkey }, holdsSecrets };
  }
  return { key: encryptionsalt ? { encryptionsalt } : undefined, holdsSecrets };
}

/** Makes a copy in a folder, for the engine to write to as it likes. Its values stay as they are spelt. */
export function copyStackFile(path: string | undefined, folder: string, { withKey }: { withKey: boolean }): string {
  let text = readText(path);
  const document = parseDocument(text);
  const ranges = (withKey ? [] : KEY_FIELDS)
    .map((field) => document.get(field, true))
    .flatMap((node) => (isScalar(node) && node.value && node.range ? [node.range] : []));
  for (const [start, end] of ranges.sort(([one], [other]) => other - one)) {
    text = `${text.slice(0, start)}""${text.slice(start + text.slice(start, end).trimEnd().length)}`;
  }
  const copy = join(folder, `stack${extname(path ?? "") || ".yaml"}`);
  writeFileSync(copy, text || "{}");
  return copy;
}
