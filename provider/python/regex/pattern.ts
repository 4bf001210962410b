import { memoize } from "../builtins/memoize.js";
import { isAscii } from "../builtins/unicode.js";
import { checkSize, pythonError } from "../errors.js";
import { repr } from "../values/text.js";
import { watched, worstCaseOf } from "./deadline.js";
import { readCommonEscape, Scanner } from "./scanner.js";
import { type Translation, translate } from "./translate.js";

/** A regular expression of Python's, ready to search `text`. `flags` are the letters of inline flags. */
export function compilePattern(source: string, flags: string, text: string): Pattern {
  return compileOnce(`${isAscii(text) ? "+" : "-"}${flags}/${source}`);
}

const compileOnce = memoize((key: string): Pattern => {
  const slash = key.indexOf("/");
  const source = key.slice(slash + 1);
  return new Pattern(source, translate(source, key.slice(1, slash), key[0] === "+"));
});

export class Pattern {
  private readonly expressions = new Map<string, RegExp>();
  private readonly worstCase: (length: number) => number;
  private readonly parseReplacement = memoize((template: string) => this.readReplacement(new Scanner(template)));

  constructor(
    private readonly source: string,
    private readonly translation: Translation,
  ) {
    this.worstCase = worstCaseOf(source);
  }

  get groupCount(): number {
    return this.translation.groupCount;
  }

  search(text: string, from = 0): RegExpExecArray | null {
    const match = this.run("", "", "gu", text, from);
    // V8 tries assertions between the two halves of a surrogate pair too.
    const isInPair = match !== null && match.index > 0 && (text.codePointAt(match.index - 1) ?? 0) > 0xffff;
    return isInPair ? this.search(text, match.index + 1) : match;
  }

  match(text: string): RegExpExecArray | null {
    return this.run("", "", "yu", text, 0);
  }

  fullmatch(text: string): RegExpExecArray | null {
    return this.run("", "$", "yu", text, 0);
  }

  finditer(text: string): RegExpExecArray[] {
    return watched(this.worstCase(text.length), () => {
      const matches: RegExpExecArray[] = [];
      for (let match = this.search(text); match; match = this.searchAfter(text, match)) {
        checkSize(matches.push(match), "items");
      }
      return matches;
    });
  }

  /** The text of a group by number or name, or `null` if it took no part. */
  group(match: RegExpExecArray, key: number | string): string | null {
    const group = this.groupNumber(key);
    if (group === 0) return match[0];
    const text = match.groups?.[`g${group}`] ?? null;
    const { uncertainGroups, forgottenGroups } = this.translation;
    if (uncertainGroups.has(group) || (text === null && forgottenGroups.has(group))) {
      new Scanner(this.source).refuse(
        `reading group ${group}, which a round of its repetition can skip or leave empty,`,
      );
    }
    return text;
  }

  /** Python's `subn`. A `limit` of 0 is none. */
  replace(text: string, template: string, limit: number): [result: string, count: number] {
    return watched(this.worstCase(text.length), () => this.substitute(text, template, limit));
  }

  private substitute(text: string, template: string, limit: number): [result: string, count: number] {
    const parts = this.parseReplacement(template);
    let result = "";
    let from = 0;
    let count = 0;
    for (let match = limit < 0 ? null : this.search(text); match; match = this.searchAfter(text, match)) {
      result += text.slice(from, match.index);
      for (const part of parts) result += typeof part === "string" ? part : (this.group(match, part) ?? "");
      checkSize(result.length, "characters");
      from = match.index + match[0].length;
      if (++count === limit) break;
    }
    return [result + text.slice(from), count];
  }

  /** After an empty match Python looks for a longer one at the same place, where JavaScript would move on. */
  private searchAfter(text: string, { 0: matched, index }: RegExpExecArray): RegExpExecArray | null {
    if (matched !== "") return this.search(text, index + matched.length);
    const longer = this.translation.prefersEmpty && this.run("(?=(?<rest>[^]*))", "(?!\\k<rest>)", "yu", text, index);
    return longer || this.search(text, index + ((text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1));
  }

  private run(before: string, after: string, flags: string, text: string, from: number): RegExpExecArray | null {
    const key = after + flags;
    let expression = this.expressions.get(key);
    if (!expression) {
      expression = new RegExp(`${before}(?:${this.translation.source})${after}`, flags);
      this.expressions.set(key, expression);
    }
    expression.lastIndex = from;
    return watched(this.worstCase(text.length), () => expression.exec(text));
  }

  private groupNumber(key: number | string): number {
    const group = typeof key === "number" ? key : this.translation.groupNames.get(key);
    if (group !== undefined && group <= this.groupCount) return group;
    throw pythonError("IndexError", `the regular expression ${repr(this.source)} has no group ${repr(key)}`);
  }

  /** Literal text, and the numbers of groups. */
  private readReplacement(scanner: Scanner): (string | number)[] {
    const parts: (string | number)[] = [];
    while (!scanner.isDone) {
      parts.push(scanner.take(/[^\\]+/y)?.[0] ?? this.readReplacementEscape(scanner));
    }
    return parts;
  }

  private readReplacementEscape(scanner: Scanner): string | number {
    scanner.skip("\\");
    const common = readCommonEscape(scanner);
    if (common !== undefined) return common;
    const reference = scanner.take(/(\d\d?)|g<(?:(\d+)|([^>]+))>/y);
    if (reference) return this.groupNumber(reference[3] ?? Number(reference[1] ?? reference[2]));
    const character = scanner.next();
    return /^[A-Za-z]?$/.test(character) ? scanner.fail(`bad escape \\${character}`) : `\\${character}`;
  }
}
