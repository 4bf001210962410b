import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ExitCode, TmplError } from "../../../common/index.js";
import type { Probe } from "../../types.js";

export async function fetchReport(probe: Probe): Promise<Report> {
  const mark = randomBytes(12).toString("hex");
  const script = readFileSync(join(__dirname, "gather.sh"), "utf8");
  const [, ...parts] = (await probe(`tmpl_mark=${mark}\n${script}`)).split(mark);
  const sections = new Map<string, string>();
  for (let at = 0; at + 1 < parts.length; at += 2) sections.set(parts[at], parts[at + 1]);
  if (!sections.has("end")) throw new TmplError(ExitCode.render, "The host stopped before it had told all its facts.");
  for (const line of sections.get("labelled")?.split("\n") ?? []) {
    const [path, text] = cut(line, ":");
    if (text !== undefined) sections.set(path, `${sections.get(path) ?? ""}${text}\n`);
  }
  return new Report(sections);
}

/** What gather.sh printed. A file's title is its path. */
export class Report {
  constructor(private readonly sections: ReadonlyMap<string, string>) {}

  /** Whether the file exists, or the command is installed. */
  has(title: string): boolean {
    return this.sections.has(title);
  }

  titles(pattern: RegExp): string[] {
    return [...this.sections.keys()].filter((title) => pattern.test(title));
  }

  raw(title: string): string {
    return this.sections.get(title) ?? "";
  }

  /** Trimmed, and empty if it is absent or unreadable. */
  text(title: string): string {
    return this.raw(title).trim();
  }

  lines(title: string): string[] {
    const text = this.text(title);
    return text ? text.split(/\r?\n/) : [];
  }

  /** The words of each line. */
  rows(title: string): string[][] {
    return this.lines(title).map(words);
  }

  succeeded(title: string): boolean {
    return this.text(`status ${title}`) === "0";
  }
}

export function words(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

/** What stands before and after the first separator. */
export function cut(text: string, separator: string): [string, string | undefined] {
  const at = text.indexOf(separator);
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + separator.length)];
}

export function lastPart(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}
