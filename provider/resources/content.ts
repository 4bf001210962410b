// How a file's content travels from the program to the provider.

import { stat } from "node:fs/promises";
import { ExitCode, isPlainObject, TmplError } from "../common/index.js";
import { contentFromBytes, textOf } from "../plan/index.js";
import type { Content } from "../plan/types.js";
import { spool, spooledPath, unspool } from "./spool.js";
import type { InputFile, Inputs } from "./state.js";
import { seal } from "./wire.js";

type StoredContent = Pick<InputFile, "sha256" | "text" | "source">;

/**
 * Pulumi shows text that parses as YAML or JSON as a structure, which hides a change of comment or of spacing.
 * Neither format lets a document begin with "@", so behind this line every file gets a line diff.
 */
const TEXT_HEADER = "@@\n";

/** Turns content into inputs. The state holds showable text, and for anything else only its digest. */
export function storeContent(content: Content): StoredContent {
  const { sha256 } = content;
  const text = textOf(content);
  if (text !== undefined) return { sha256, text: storeText(text) };
  return { sha256, source: content.kind === "source" ? content.path : spool(sha256, content.bytes) };
}

export function storeText(text: string): string {
  return TEXT_HEADER + text;
}

/** A digest gives a short secret away, so it is as secret as the text. So is a source, which may hold a key. */
export function sealContent<File extends StoredContent>(file: File): File {
  return { ...file, sha256: seal(file.sha256), text: seal(file.text), source: seal(file.source) };
}

/** In the provider's process: the local file, or the spool's ticket, for each digest's content. */
const sources = new Map<string, string>();

/** The engine has every resource checked before it is written, and `check` leaves no `source` in the inputs. */
export function noteSources({ files }: Inputs): void {
  for (const { sha256, source } of isPlainObject(files) ? Object.values(files) : [])
    if (source && sha256) sources.set(sha256, source);
}

/** The reverse of `storeContent`. The host checks a source against its digest. */
export async function loadContent(path: string, { sha256 = "", text }: StoredContent): Promise<Content> {
  if (text !== undefined) return contentFromBytes(text.slice(TEXT_HEADER.length));
  const source = sources.get(sha256) ?? "";
  const spooled = spooledPath(source);
  const { size } = await stat(spooled ?? source).catch(() => {
    throw new TmplError(ExitCode.mapping, `${path}: its source ${spooled ?? source} is gone. Run the update again.`);
  });
  if (spooled !== undefined) return { kind: "bytes", sha256, size, bytes: unspool(source) };
  return { kind: "source", sha256, size, path: source };
}
