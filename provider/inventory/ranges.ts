import { mistake } from "./mistakes.js";

const MOST_HOSTS = 100_000;
const LONGEST_PATTERN = 1000;
const RANGE = /\[(?:(\d*):(\d+)|([a-z]):([a-z]))(?::(\d+))?\]/i;
const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/** The names that `web[01:10]`, `db-[a:c]` or `rack[1:9:2]-[1:4]` stand for. A name with no range is itself. */
export function expandRanges(pattern: string): string[] {
  checkLength(pattern);
  const match = RANGE.exec(pattern);
  if (match === null) {
    if (/\[\w+[-,][\w,]+\]/.test(pattern)) throw mistake("a range of hosts is written with a colon, as in web[1:3].");
    return [pattern];
  }
  const head = pattern.slice(0, match.index);
  const tails = expandRanges(pattern.slice(match.index + match[0].length));
  return rangeItems(match, MOST_HOSTS / tails.length).flatMap((item) => tails.map((tail) => head + item + tail));
}

/** An inventory's `name`, `name:port` or `[address]:port`, with ranges. */
export function parseHostPattern(pattern: string): { names: string[]; port: number | undefined } {
  checkLength(pattern);
  const [, address = pattern, port] =
    /^\[(.+)\]:(\d+)$/.exec(pattern) ?? /^((?:[^:[\]]|\[[^\]]*\])+):(\d+)$/.exec(pattern) ?? [];
  const names = expandRanges(address);
  if (names.some((name) => !/^[^\s[\]=,\p{Cc}]*[^\s[\]=,:\p{Cc}]$/u.test(name) && !/^[\da-f:]+::$/i.test(name))) {
    throw mistake("expected a host, such as web1, web1:2222 or web[01:20].");
  }
  return { names, port: port === undefined ? undefined : Number(port) };
}

function checkLength({ length }: string): void {
  if (length > LONGEST_PATTERN) throw mistake(`a host is longer than the limit of ${LONGEST_PATTERN} characters.`);
}

function rangeItems([range, from, to, fromLetter, toLetter, by]: RegExpExecArray, most: number): string[] {
  const letters = fromLetter !== undefined;
  const [first, last] = letters ? [LETTERS.indexOf(fromLetter), LETTERS.indexOf(toLetter)] : [Number(from), Number(to)];
  const step = Number(by ?? 1);
  const width = /^0\d/.test(from ?? "") ? from.length : 0;
  if (first > last || step === 0) throw mistake(`the range ${range} is empty. It must count upwards.`);
  if (width > 0 && width !== to.length) throw mistake(`pad both ends of the range ${range} to the same length.`);
  const length = Math.floor((last - first) / step) + 1;
  if (!(length <= most)) throw mistake(`the range ${range} makes more than ${MOST_HOSTS} hosts.`);
  return Array.from({ length }, (_, index) => first + index * step).map((item) =>
    letters ? LETTERS.charAt(item) : String(item).padStart(width, "0"),
  );
}
