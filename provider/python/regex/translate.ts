import { unicodePattern } from "../builtins/unicode.js";
import { type CharacterMode, categoryMembers, literal, readEscapedCharacter, readSet } from "./characters.js";
import { alternatives, atom, type Piece, repetition, sequence } from "./piece.js";
import { Scanner } from "./scanner.js";

/** A pattern of Python's in JavaScript's syntax, for the flag `u` alone. Group 1 is named `g1`, and so on. */
export interface Translation {
  source: string;
  groupCount: number;
  groupNames: Map<string, number>;
  prefersEmpty: boolean;
  /** Groups that a repetition may skip. Python then keeps their earlier text, which JavaScript has dropped. */
  forgottenGroups: Set<number>;
  /** Groups in a repetition that may match nothing, as Python's last round does and JavaScript's never. */
  uncertainGroups: Set<number>;
}

/** `flags` are the letters of Python's inline flags. With `isTextAscii` the result serves for ASCII text only. */
export function translate(pattern: string, flags: string, isTextAscii: boolean): Translation {
  return new Translator(new Scanner(pattern), flags, isTextAscii).run();
}

class Translator {
  private readonly groupNames = new Map<string, number>();
  private readonly closedGroups = new Map<number, Piece>();
  private readonly forgottenGroups = new Set<number>();
  private readonly uncertainGroups = new Set<number>();
  /** What has certainly matched by the present place: the pieces so far of each enclosing sequence. */
  private readonly before: Piece[][] = [];
  private groupCount = 0;
  private atomicCount = 0;
  private isLookingBehind = false;

  constructor(
    private readonly scanner: Scanner,
    private flags: string,
    private readonly isTextAscii: boolean,
  ) {}

  run(): Translation {
    const { scanner, groupNames, forgottenGroups, uncertainGroups } = this;
    for (let match = this.takeGlobalFlags(); match; match = this.takeGlobalFlags()) this.flags += match[1];
    if (this.flags.includes("a") && this.flags.includes("u")) scanner.fail("the flags a and u are incompatible");
    const { source, prefersEmpty } = this.readAlternatives();
    if (!scanner.isDone) scanner.fail("unbalanced parenthesis");
    return { source, prefersEmpty, groupCount: this.groupCount, groupNames, forgottenGroups, uncertainGroups };
  }

  private get mode(): CharacterMode {
    const { flags, isTextAscii } = this;
    return { ignoresCase: flags.includes("i"), isAsciiOnly: flags.includes("a"), isTextAscii };
  }

  private takeGlobalFlags(): RegExpExecArray | null {
    this.skipComments();
    return this.scanner.take(/\(\?([aimsux]+)\)/y);
  }

  private skipComments(): void {
    const inline = /(?:\(\?#(?:[^\\)]|\\.)*\))*/sy;
    this.scanner.take(this.flags.includes("x") ? /(?:\(\?#(?:[^\\)]|\\.)*\)|[\t-\r ]|#(?:[^\\\n]|\\.)*)*/sy : inline);
  }

  private readAlternatives(): Piece {
    const branches = [this.readSequence()];
    while (this.scanner.skip("|")) branches.push(this.readSequence());
    return alternatives(branches);
  }

  private readSequence(): Piece {
    const { scanner } = this;
    const pieces: Piece[] = [];
    this.before.push(pieces);
    for (this.skipComments(); !scanner.isDone && !scanner.sees("|") && !scanner.sees(")"); this.skipComments()) {
      const quantifier = scanner.take(/(?:([*+?])|\{(?!\})(\d*)(?:,(\d*))?\})([?+]?)/y);
      pieces.push(quantifier ? this.repeat(pieces.pop(), quantifier) : this.readAtom());
    }
    this.before.pop();
    return sequence(pieces);
  }

  private repeat(body: Piece | undefined, [, sign, low, high = low, manner]: RegExpExecArray): Piece {
    if (!body?.isRepeatable) return this.scanner.fail("nothing to repeat");
    const fewest = sign ? Number(sign === "+") : Number(low);
    const most = sign === "?" ? 1 : sign || high === "" ? Number.POSITIVE_INFINITY : Number(high);
    if (most < fewest || fewest >= 2 ** 32 - 1) this.scanner.fail("bad number of repetitions");
    if (most > 1) {
      const mayIdle = body.shortest === 0 && most > fewest;
      if (mayIdle && body.prefersEmpty) this.scanner.refuse("repeating a group that tries an empty match first");
      for (const group of body.groups) {
        if (mayIdle) this.uncertainGroups.add(group);
        else if (!body.certainGroups.includes(group)) this.forgottenGroups.add(group);
      }
    }
    if (manner !== "+") return repetition(body, fewest, most, manner === "?");
    return { ...this.atomic(repetition(this.atomic(body), fewest, most, false)), isRepeatable: false };
  }

  /** JavaScript never backtracks into a look-ahead, so one that captures makes a group atomic. */
  private atomic(body: Piece): Piece {
    if (this.isLookingBehind) this.scanner.refuse("an atomic group or a possessive repetition in a look-behind");
    const name = `a${++this.atomicCount}`;
    return { ...body, source: `(?:(?=(?<${name}>${body.source}))\\k<${name}>)`, prefersEmpty: false };
  }

  private readAtom(): Piece {
    const character = this.scanner.next();
    if (character === "(") return this.readGroup();
    if (character === "\\") return this.readEscape();
    if (character === "[") return atom(readSet(this.scanner, this.mode));
    if (character === ".") return atom(this.flags.includes("s") ? "[^]" : "[^\\n]");
    if (character === "^") return atom(this.flags.includes("m") ? "(?<=^|\\n)" : "^", 0);
    if (character === "$") return atom(this.flags.includes("m") ? "(?=\\n|$)" : "(?=\\n?$)", 0);
    return atom(literal(character, this.mode));
  }

  private readEscape(): Piece {
    const { scanner, mode } = this;
    const reference = scanner.take(/(?![0-7]{3})[1-9]\d?/y);
    if (reference) return this.backReference(Number(reference[0]));
    const letter = scanner.take(/[AZbBdDsSwW]/y)?.[0];
    if (!letter) return atom(literal(readEscapedCharacter(scanner), mode));
    if (letter === "A" || letter === "Z") return atom(letter === "A" ? "^" : "$", 0);
    if (letter !== "b" && letter !== "B")
      return atom(`[${letter < "a" ? "^" : ""}${categoryMembers(letter.toLowerCase(), mode)}]`);
    const word = `[${categoryMembers("w", mode)}]`;
    const boundary = word === "[\\w]" ? "\\b" : `(?:(?<=${word})(?!${word})|(?<!${word})(?=${word}))`;
    return atom(letter === "b" ? boundary : `(?!${boundary}|^$)`, 0);
  }

  private backReference(group: number | undefined): Piece {
    const { scanner } = this;
    const target = this.closedGroups.get(group ?? 0);
    if (group === undefined || !target) return scanner.fail("invalid group reference");
    // To a group that took no part, Python's reference fails and JavaScript's matches.
    const isCertain = this.before.flat().some((piece) => piece.certainGroups.includes(group));
    if (!isCertain || this.uncertainGroups.has(group)) scanner.refuse("a reference to a group that may take no part");
    if (this.flags.includes("i")) scanner.refuse("a reference to a group while ignoring case");
    if (this.isLookingBehind) scanner.refuse("a reference to a group in a look-behind");
    return { ...atom(`\\k<g${group}>`), shortest: target.shortest, longest: target.longest };
  }

  private readGroup(): Piece {
    const { scanner } = this;
    if (!scanner.skip("?")) return this.readCapture(undefined);
    const named = scanner.take(/P<([^>]*)>/y);
    if (named) return this.readCapture(named[1]);
    const reference = scanner.take(/P=([^)]*)\)/y);
    if (reference) return this.backReference(this.groupNames.get(reference[1]));
    const look = scanner.take(/<?[=!]/y);
    if (look) return this.readLookAround(look[0]);
    if (scanner.skip(">")) return this.atomic(this.readBody("?:"));
    if (scanner.sees("(")) scanner.refuse("the conditional group (?(…)…)");
    if (scanner.take(/[aimsux]+\)/y)) scanner.fail("global flags not at the start of the expression");
    const [, added = "", removed = ""] =
      scanner.take(/([aimsux]*)(?:-([imsx]+))?:/y) ?? scanner.fail("unknown extension");
    if ([...removed].some((flag) => added.includes(flag))) scanner.fail("bad inline flags");
    // CPython applies these two to some of the group only.
    if (/[au]/.test(added)) scanner.refuse("the flag a or u for one group");
    const outer = this.flags;
    this.flags = [...outer, ...added].filter((flag) => !removed.includes(flag)).join("");
    const body = this.readBody("?:");
    this.flags = outer;
    return body;
  }

  private readCapture(name: string | undefined): Piece {
    const group = ++this.groupCount;
    if (name !== undefined) {
      const isName = /^[A-Za-z_]\w*$/.test(name) || unicodePattern("^[\\p{XID_Start}_]\\p{XID_Continue}*$").test(name);
      if (!isName || this.groupNames.has(name)) this.scanner.fail(`bad or repeated group name '${name}'`);
      this.groupNames.set(name, group);
    }
    const body = this.readBody(`?<g${group}>`);
    this.closedGroups.set(group, body);
    return { ...body, groups: [group, ...body.groups], certainGroups: [group, ...body.certainGroups] };
  }

  private readLookAround(kind: string): Piece {
    const wasLookingBehind = this.isLookingBehind;
    this.isLookingBehind ||= kind.startsWith("<");
    const { source, shortest, longest, groups, certainGroups } = this.readBody(`?${kind}`);
    this.isLookingBehind = wasLookingBehind;
    if (kind.startsWith("<") && shortest !== longest) this.scanner.fail("look-behind requires fixed-width pattern");
    // JavaScript goes through a look-behind from right to left, so a repeated group there ends on another round.
    if (kind.startsWith("<") && /\{\d+,/.test(source)) for (const group of groups) this.uncertainGroups.add(group);
    const kept = kind.endsWith("=") ? certainGroups : [];
    return { ...atom(`(?:${source})`, 0), groups, certainGroups: kept, isRepeatable: true };
  }

  private readBody(opening: string): Piece {
    const body = this.readAlternatives();
    if (!this.scanner.skip(")")) this.scanner.fail("missing ), unterminated subpattern");
    return { ...body, source: `(${opening}${body.source})` };
  }
}
