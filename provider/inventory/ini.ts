import { didYouMean, type TmplError } from "../common/index.js";
import type { Group, Inventory, Mark, Variables } from "./inventory.js";
import { parseLiteral } from "./literal.js";
import { attempt, mistake, throwAll } from "./mistakes.js";
import { parseHostPattern } from "./ranges.js";

const MOST_ERRORS = 20;
const SECTION = /^\[([^:\]\s]+)(?::(\w+))?\]\s*(?:#.*)?$/;
const WORD_PART = /(\s+)|#.*|'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|([^\s#'"\\]+)|(.)/gs;

/** Adds an inventory in Ansible's INI format. No message quotes a line, because any line may hold a password. */
export function readIni(inventory: Inventory, text: string, path: string, mark: Mark): void {
  const reader = new IniReader(inventory, mark);
  const errors: TmplError[] = [];
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const place = `${path}:${index + 1}`;
    if (!/^\s*([#;]|$)/.test(line)) attempt(errors, place, () => reader.read(line.trim(), place));
  }
  errors.push(...reader.finish());
  throwAll(errors.slice(0, MOST_ERRORS));
}

class IniReader {
  readonly #inventory: Inventory;
  readonly #declared: Set<string>;
  /** Children, and groups that are given variables, which a later section may yet declare. */
  readonly #references: { name: string; place: string; parent?: Group }[] = [];
  #section: { group: Group; kind: string } | undefined;

  constructor(
    inventory: Inventory,
    private readonly mark: Mark,
  ) {
    this.#inventory = inventory;
    this.#declared = new Set(inventory.groups.keys());
    this.#section = { group: inventory.ungrouped, kind: "hosts" };
  }

  read(line: string, place: string): void {
    if (/^(?:```|~~~)/.test(line)) throw mistake("this is not part of an inventory. Remove the Markdown fence.");
    if (SECTION.test(line) || /^\[[^\]]*\]?$/.test(line)) this.#open(line, place);
    else if (this.#section?.kind === "hosts") this.#addHosts(this.#section.group, line, place);
    else if (this.#section?.kind === "children") this.#addChild(this.#section.group, line, place);
    else if (this.#section?.kind === "vars") {
      const [name, value] = splitAssignment(line, "expected NAME=VALUE.");
      this.#inventory.setVariable(this.#section.group, name.trim(), this.mark(parseLiteral(value.trim())), place);
    }
  }

  finish(): TmplError[] {
    const errors: TmplError[] = [];
    for (const { name, place, parent } of this.#references) {
      attempt(errors, place, () => {
        if (!this.#declared.has(name)) {
          throw mistake(
            `there is no group "${name}".${didYouMean(name, this.#declared) || ` Add a section [${name}].`}`,
          );
        }
        if (parent) this.#inventory.addChild(parent, this.#inventory.addGroup(name));
      });
    }
    return errors;
  }

  #open(line: string, place: string): void {
    // The lines under a broken heading are passed over: each would only be one more mistake.
    this.#section = undefined;
    const [, name, kind = "hosts"] = SECTION.exec(line) ?? [];
    if (name === undefined || !["hosts", "vars", "children"].includes(kind)) {
      throw mistake("a section is [GROUP], [GROUP:vars] or [GROUP:children], with no spaces.");
    }
    if (kind === "vars") this.#references.push({ name, place });
    else this.#declared.add(name);
    this.#section = { group: this.#inventory.addGroup(name), kind };
  }

  #addChild(parent: Group, line: string, place: string): void {
    const [, name] = /^([^:\]\s]+)\s*(?:#.*)?$/.exec(line) ?? [];
    if (name === undefined) throw mistake("expected the name of one group.");
    this.#references.push({ name, place, parent });
  }

  #addHosts(group: Group, line: string, place: string): void {
    const [pattern = "", ...assignments] = splitWords(line);
    const { names, port } = parseHostPattern(pattern);
    const vars: Variables = new Map();
    for (const word of assignments) {
      const [name, value] = splitAssignment(word, "expected NAME=VALUE after the host. Quote a value that has spaces.");
      vars.set(name, this.mark(parseLiteral(value)));
    }
    for (const name of names) this.#inventory.addHost(name, group, { place, vars, port });
  }
}

function splitAssignment(text: string, complaint: string): [string, string] {
  const equals = text.indexOf("=");
  if (equals < 1) throw mistake(complaint);
  return [text.slice(0, equals), text.slice(equals + 1)];
}

// A shell's quoting, except that a bare # starts a comment even inside a word, as it does for Python's shlex.
function splitWords(line: string): string[] {
  const words: (string | undefined)[] = [undefined];
  for (const [, space, single, double, escaped, bare, stray] of line.matchAll(WORD_PART)) {
    if (stray !== undefined) throw mistake("a quote is not closed, or the line ends in a backslash.");
    const part = single ?? double?.replace(/\\(["\\])/g, "$1") ?? escaped ?? bare;
    if (space !== undefined) words.push(undefined);
    else if (part !== undefined) words.push((words.pop() ?? "") + part);
  }
  return words.filter((word) => word !== undefined);
}
