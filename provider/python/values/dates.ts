import { pythonError, typeError } from "../errors.js";
import { float, int, isInt } from "./numbers.js";
import { type BinaryOperator, COMPOUND_KEY, PyObject, type Value } from "./object.js";

const SECOND = 1_000_000n;
const DAY = 86_400n * SECOND;

/** Python's `datetime.date`. Months and days count from 1. */
export class PyDate extends PyObject {
  constructor(
    readonly year: number,
    readonly month: number,
    readonly day: number,
  ) {
    super();
  }

  get typeName(): string {
    return "date";
  }

  isoformat(): string {
    return `${pad(this.year, 4)}-${pad(this.month, 2)}-${pad(this.day, 2)}`;
  }

  /** Microseconds since 1970. A value without a time zone counts as UTC. */
  instant(): bigint {
    return BigInt(new Date(0).setUTCFullYear(this.year, this.month - 1, this.day)) * 1000n;
  }

  override toString(): string {
    return this.isoformat();
  }

  override repr(): string {
    return `datetime.date(${this.year}, ${this.month}, ${this.day})`;
  }

  override getAttribute(name: string): Value | undefined {
    return name === "year" || name === "month" || name === "day" ? this[name] : undefined;
  }

  override equals(other: Value): boolean {
    return other instanceof PyDate && this.hashKey() === other.hashKey();
  }

  override compare(other: Value): number | undefined {
    if (!(other instanceof PyDate) || other.typeName !== this.typeName) return undefined;
    if (this.flavour() !== other.flavour()) throw typeError("can't mix offset-naive and offset-aware datetimes");
    return Number(this.instant() - other.instant());
  }

  override hashKey(): string {
    return `${COMPOUND_KEY}${this.flavour()} ${this.instant()}`;
  }

  override operate(operator: BinaryOperator, other: Value, reflected: boolean): Value | undefined {
    if (other instanceof TimeDelta && operator === "+") return this.shift(other.total, 1n);
    if (operator !== "-" || reflected) return undefined;
    if (other instanceof TimeDelta) return this.shift(other.total, -1n);
    if (!(other instanceof PyDate) || this.compare(other) === undefined) return undefined;
    return new TimeDelta(this.instant() - other.instant());
  }

  override toJs(): Date {
    return new Date(Number(floorDivide(this.instant(), 1000n)));
  }

  /** Only dates of one flavour can be compared. */
  protected flavour(): string {
    return "date";
  }

  protected shift(microseconds: bigint, sign: bigint): PyDate {
    const { year, month, day } = dateTimeAt(this.instant() + sign * floorDivide(microseconds, DAY) * DAY, null);
    return new PyDate(year, month, day);
  }
}

/** Python's `datetime.datetime`. `offset` is in minutes east of UTC, and `null` for a time without a zone. */
export class PyDateTime extends PyDate {
  constructor(
    year: number,
    month: number,
    day: number,
    readonly hour = 0,
    readonly minute = 0,
    readonly second = 0,
    readonly microsecond = 0,
    readonly offset: number | null = null,
  ) {
    super(year, month, day);
  }

  override get typeName(): string {
    return "datetime";
  }

  override isoformat(separator = "T"): string {
    const { offset, microsecond } = this;
    const time = `${pad(this.hour, 2)}:${pad(this.minute, 2)}:${pad(this.second, 2)}`;
    const minutes = Math.abs(offset ?? 0);
    const zone = offset === null ? "" : `${offset < 0 ? "-" : "+"}${pad(minutes / 60, 2)}:${pad(minutes % 60, 2)}`;
    return `${super.isoformat()}${separator}${time}${microsecond ? `.${pad(microsecond, 6)}` : ""}${zone}`;
  }

  override instant(): bigint {
    const seconds = (this.hour * 60 + this.minute - (this.offset ?? 0)) * 60 + this.second;
    return super.instant() + BigInt(seconds) * SECOND + BigInt(this.microsecond);
  }

  override toString(): string {
    return this.isoformat(" ");
  }

  override repr(): string {
    const parts: (number | string)[] = [this.year, this.month, this.day, this.hour, this.minute];
    if (this.second || this.microsecond) parts.push(this.second);
    if (this.microsecond) parts.push(this.microsecond);
    if (this.offset === 0) parts.push("tzinfo=datetime.timezone.utc");
    if (this.offset) parts.push(`tzinfo=datetime.timezone(${new TimeDelta(BigInt(this.offset * 60) * SECOND).repr()})`);
    return `datetime.datetime(${parts.join(", ")})`;
  }

  override getAttribute(name: string): Value | undefined {
    const isTime = name === "hour" || name === "minute" || name === "second" || name === "microsecond";
    return isTime ? this[name] : super.getAttribute(name);
  }

  protected override flavour(): string {
    return this.offset === null ? "naive" : "aware";
  }

  protected override shift(microseconds: bigint, sign: bigint): PyDateTime {
    return dateTimeAt(this.instant() + sign * microseconds, this.offset);
  }
}

/** The time, so many microseconds after 1970 began, on a clock `offset` minutes east of UTC. */
export function dateTimeAt(instant: bigint, offset: number | null): PyDateTime {
  const seconds = floorDivide(instant, SECOND);
  const clock = new Date((Number(seconds) + (offset ?? 0) * 60) * 1000);
  const year = clock.getUTCFullYear();
  if (!(year >= 1 && year <= 9999)) throw pythonError("OverflowError", "date value out of range");
  const time = [clock.getUTCHours(), clock.getUTCMinutes(), clock.getUTCSeconds()] as const;
  const microsecond = Number(instant - seconds * SECOND);
  return new PyDateTime(year, clock.getUTCMonth() + 1, clock.getUTCDate(), ...time, microsecond, offset);
}

/** Python's `datetime.timedelta`, of `total` microseconds. */
export class TimeDelta extends PyObject {
  readonly days: number;
  readonly seconds: number;
  readonly microseconds: number;

  constructor(readonly total: bigint) {
    super();
    const days = floorDivide(total, DAY);
    this.days = Number(days);
    this.seconds = Number((total - days * DAY) / SECOND);
    this.microseconds = Number((total - days * DAY) % SECOND);
  }

  get typeName(): string {
    return "timedelta";
  }

  totalSeconds(): Value {
    return float(Number(this.total) / 1e6);
  }

  override toString(): string {
    const { days, seconds, microseconds } = this;
    const time = `${pad(seconds / 3600, 1)}:${pad((seconds / 60) % 60, 2)}:${pad(seconds % 60, 2)}`;
    const prefix = days ? `${days} ${Math.abs(days) === 1 ? "day" : "days"}, ` : "";
    return `${prefix}${time}${microseconds ? `.${pad(microseconds, 6)}` : ""}`;
  }

  override repr(): string {
    const parts = (["days", "seconds", "microseconds"] as const).filter((unit) => this[unit] !== 0);
    return `datetime.timedelta(${parts.map((unit) => `${unit}=${this[unit]}`).join(", ") || 0})`;
  }

  override isTruthy(): boolean {
    return this.total !== 0n;
  }

  override getAttribute(name: string): Value | undefined {
    return name === "days" || name === "seconds" || name === "microseconds" ? this[name] : undefined;
  }

  override equals(other: Value): boolean {
    return this.compare(other) === 0;
  }

  override compare(other: Value): number | undefined {
    return other instanceof TimeDelta ? Number(this.total - other.total) : undefined;
  }

  override hashKey(): string {
    return `${COMPOUND_KEY}timedelta ${this.total}`;
  }

  override operate(operator: BinaryOperator, other: Value, reflected: boolean): Value | undefined {
    if (operator === "*" && isInt(other)) return new TimeDelta(this.total * BigInt(other as number));
    if (["/", "//", "%"].includes(operator)) return reflected ? undefined : this.divide(operator, other);
    if (!(other instanceof TimeDelta) || (operator !== "+" && operator !== "-")) return undefined;
    return new TimeDelta(operator === "+" ? this.total + other.total : this.total - other.total);
  }

  private divide(operator: BinaryOperator, other: Value): Value | undefined {
    const isSpan = other instanceof TimeDelta;
    if (!isSpan && (!isInt(other) || operator === "%")) return undefined;
    const divisor = isSpan ? other.total : BigInt(other as number);
    if (divisor === 0n) throw pythonError("ZeroDivisionError", "division by zero");
    const [above, below] = divisor < 0n ? [-this.total, -divisor] : [this.total, divisor];
    const quotient = floorDivide(above, below);
    if (operator === "%") return new TimeDelta(this.total - quotient * divisor);
    if (operator === "//") return isSpan ? int(quotient) : new TimeDelta(quotient);
    if (isSpan) return float(Number(this.total) / Number(divisor));
    // Half a microsecond goes to the even neighbour.
    const roundsUp = 2n * (above - quotient * below) + (quotient & 1n) > below;
    return new TimeDelta(roundsUp ? quotient + 1n : quotient);
  }
}

function pad(value: number, width: number): string {
  return String(Math.floor(value)).padStart(width, "0");
}

function floorDivide(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}
