// Walks the folders that a wildcard reaches. Glob libraries pass over what they cannot read, and the files in there
// would be removed from the hosts. Here that is an error.

import { type Dirent, readdirSync, realpathSync, type Stats } from "node:fs";
import { join, normalize } from "node:path";
import { ExitCode, resolveLocal, TmplError } from "../common/index.js";
import { statusOf } from "./status.js";
import { describeSystemError } from "./text.js";

/** The command's own state lies among the YAML files, with its passphrase. */
export const STATE_FOLDER = ".pulumi-tmpl";
/** Hidden names that nobody misses among a wildcard's matches. */
const NEVER_MEANT = [STATE_FOLDER, ".git"];

/** Files in sorted order, spelt as the pattern is. */
interface Found {
  names: string[];
  /** Those that would match too, if a wildcard took a leading dot. */
  hidden(): string[];
}

export function matchWildcard(pattern: string, folder: string): Found {
  if (pattern.endsWith("/")) return { names: [], hidden: () => [] };
  const prefix = fixedPrefixOf(pattern);
  const [root, parts] = [resolveLocal(folder, prefix), normalize(pattern.slice(prefix.length)).split("/")];
  const spell = (found: Iterable<string>): string[] => [...found].sort().map((name) => prefix + name);
  const walk = new Walk(root, parts, false);
  const found = walk.run();
  if (walk.problems.size > 0) throw new TmplError(ExitCode.mapping, [...walk.problems].sort().join("\n  "));
  let all: Iterable<string> | undefined = walk.hasMetHidden ? undefined : [];
  const hidden = (): string[] => {
    all ??= new Walk(root, parts, true).run();
    return spell([...all].filter((name) => !found.has(name)));
  };
  return { names: spell(found), hidden };
}

/** The folders before the first wildcard, with their final slash. */
export function fixedPrefixOf(pattern: string): string {
  return pattern.slice(0, pattern.lastIndexOf("/", pattern.search(/[*?[]/)) + 1);
}

class Walk {
  hasMetHidden = false;
  readonly problems = new Set<string>();
  readonly #found = new Set<string>();
  readonly #entered = new Set<string>();
  readonly #listings = new Map<string, Dirent[]>();
  readonly #parts: { text: string; matcher: RegExp; takesFiles: boolean }[];

  constructor(
    private readonly root: string,
    parts: string[],
    private readonly takesHidden: boolean,
  ) {
    const isOpen = parts.at(-1) === "**";
    this.#parts = (isOpen ? [...parts, "*"] : parts).map((text, index, all) => {
      // Unlike a shell's, our `*.d/**` matches a file `a.d` too. Hosts have such files, and would lose them.
      const isBeforeOpenEnd = isOpen && index === parts.length - 2 && !text.endsWith("*");
      return { text, matcher: compileName(text, takesHidden), takesFiles: index === all.length - 1 || isBeforeOpenEnd };
    });
  }

  run(): Set<string> {
    if (statusOf(this.root, ExitCode.mapping)?.isDirectory()) this.#enter("", 0, []);
    return this.#found;
  }

  /** Matches the parts from `index` on in a folder. `linked` holds where the links on the way here have led. */
  #enter(folder: string, index: number, linked: readonly string[]): void {
    // Several `**` reach one folder in very many ways.
    const visit = [folder, index, ...linked].join("\0");
    if (this.#entered.has(visit)) return;
    this.#entered.add(visit);
    const { text, matcher, takesFiles } = this.#parts[index];
    if (text === "**") {
      this.#enter(folder, index + 1, linked);
      for (const entry of this.#list(folder, matcher)) this.#descend(join(folder, entry.name), entry, index, linked);
      return;
    }
    const names = hasWildcard(text) ? this.#list(folder, matcher).map(({ name }) => name) : [text];
    for (const name of names.filter((one) => one !== STATE_FOLDER).map((one) => join(folder, one))) {
      const status = this.#examine(name, hasWildcard(text));
      if (status?.isFile() && takesFiles) this.#found.add(name);
      if (status?.isDirectory() && index < this.#parts.length - 1) this.#enter(name, index + 1, linked);
    }
  }

  /** One step of `**`, which follows links, but goes round no circle twice. */
  #descend(name: string, entry: Dirent, index: number, linked: readonly string[]): void {
    if (entry.isFile() || !this.#examine(name, true)?.isDirectory()) return;
    const target = entry.isSymbolicLink() ? join(realpathSync.native(join(this.root, name)), "/") : undefined;
    if (target === undefined) this.#enter(name, index, linked);
    else if (!linked.some((earlier) => earlier.startsWith(target))) this.#enter(name, index, [...linked, target]);
  }

  #list(folder: string, matcher: RegExp): Dirent[] {
    const path = join(this.root, folder);
    try {
      const entries = this.#listings.get(path) ?? readdirSync(path, { withFileTypes: true });
      this.#listings.set(path, entries);
      this.hasMetHidden ||= entries.some(({ name }) => name.startsWith(".") && !NEVER_MEANT.includes(name));
      return entries.filter(({ name }) => matcher.test(name) && !(this.takesHidden && NEVER_MEANT.includes(name)));
    } catch (error) {
      this.problems.add(`${path}: cannot be listed: ${describeSystemError(error)}.`);
      return [];
    }
  }

  #examine(name: string, wasListed: boolean): Stats | undefined {
    const path = join(this.root, name);
    try {
      const status = statusOf(path, ExitCode.mapping);
      if (status || !wasListed) return status;
      const reason = name.includes("\uFFFD") ? "its name is not UTF-8. Rename it" : "it has just gone. Try again";
      this.problems.add(`${path}: cannot be read: ${reason}.`);
    } catch (error) {
      if (!(error instanceof TmplError)) throw error;
      this.problems.add(error.message);
    }
    return undefined;
  }
}

function hasWildcard(part: string): boolean {
  return /[*?[]/.test(part);
}

/** As in a shell: `*`, `?` and `[abc]`, and no hidden name unless the part spells its dot. Nothing else is special. */
function compileName(part: string, dot: boolean): RegExp {
  const { makeRe }: { makeRe(glob: string, options: object): RegExp } = require("picomatch");
  const escaped = part.replace(/[(){}|+@\\]|(?<!\[)!/g, "\\$&");
  const { source } = makeRe(escaped.replace(/^\[[!^]/, dot ? "[^" : "[^.").replaceAll("[!", "[^"), {
    dot,
    posix: true,
    fastpaths: false,
  });
  // A name may hold a newline.
  return new RegExp(withoutBacktracking(source), "s");
}

/** Among many stars, each but the last keeps its first match. Trying every combination would not end. */
function withoutBacktracking(source: string): string {
  const star = "[^/]*?";
  const [first, ...rest] = source.split(star);
  if (rest.length < 4) return source;
  const settled = rest.slice(0, -1).map((piece, index) => `(?=(?<s${index}>${star}${piece}))\\k<s${index}>`);
  return first + settled.join("") + star + rest.at(-1);
}
