// Parses the listings of sh/trees.sh.

import { posix } from "node:path";
import { groupBy, hasRealHome, parentsOf } from "../common/index.js";
import type { Observation, Tree } from "../plan/index.js";
import type { ScriptEvent } from "./shell.js";
import { namesIn } from "./tool-output.js";

/** Bytes of names. It is far above what a purge may remove, and keeps a folder of millions of files from being sent. */
export const listingLimit = 32_000_000;

export class Trees {
  readonly mounts = new Set<string>();
  homes: string[] = [];
  private readonly byRoot = new Map<string, Tree>();
  private readonly children = new Map<string, Set<string>>();
  private listing: ScriptEvent | undefined;

  read(event: ScriptEvent, journal: string): void {
    const lines = (): string[] => event.text.toString().split("\n").slice(0, -1);
    if (event.kind === "tree") this.listing = event;
    else if (event.kind === "tree_records" && this.listing) this.add(this.listing, event, journal);
    else if (event.kind === "mounts") for (const line of lines()) this.mounts.add(unescaped(line.split(" ")[4] ?? ""));
    else if (event.kind === "homes") {
      const accounts = lines().map((line) => line.split(":"));
      this.homes = accounts.filter(([id]) => id !== "" && hasRealHome(Number(id))).map(([, home]) => home);
    }
  }

  /** A listing that has all that lies below this location. */
  at(location: string): Tree | undefined {
    for (const root of [location, ...parentsOf(location)]) {
      if (this.byRoot.has(root) || this.mounts.has(root)) return this.byRoot.get(root);
    }
    return undefined;
  }

  /** Lists a path as it will be once an interrupted run is undone. */
  correct({ location, actual }: Observation): void {
    if (actual.kind === "absent") this.children.get(posix.dirname(location))?.delete(location);
    else this.note(location);
  }

  private add({ fields: [root], text }: ScriptEvent, ofJournal: ScriptEvent, journal: string): void {
    for (const path of namesIn(text))
      if (path !== root && !path.includes("/.pulumi-tmpl-", root.length)) this.note(path);
    const entries = namesIn(ofJournal.text).map((file) => file.slice(`${journal}/paths`.length));
    const byName = groupBy(entries, (entry) =>
      posix.basename(posix.dirname(entry)) === "%records" ? "record" : posix.basename(entry),
    );
    const recorded = (byName.get("record") ?? []).map((entry) => posix.join(entry, "../..", posix.basename(entry)));
    this.byRoot.set(root, {
      childrenOf: (folder) => [...(this.children.get(folder) ?? [])].sort(),
      recorded: new Set(recorded),
      made: new Set(byName.get("%made")?.map((entry) => posix.dirname(entry))),
      // What goes while it is listed is no longer there.
      complaints: ofJournal.fields[0].split("\n").filter((line) => line !== "" && !line.includes("No such file")),
      isCut: text.length >= listingLimit,
    });
  }

  private note(path: string): void {
    const folder = posix.dirname(path);
    this.children.set(folder, (this.children.get(folder) ?? new Set<string>()).add(path));
  }
}

function unescaped(path: string): string {
  return path.replace(/\\([0-7]{3})/g, (_, code) => String.fromCharCode(Number.parseInt(code, 8)));
}
