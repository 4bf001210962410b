import { toText } from "../builtins/arguments.js";
import { checkDate, ordinalOf, weekdayOf } from "../builtins/calendar.js";
import { strftime } from "../builtins/strftime.js";
import { typeError, valueError } from "../errors.js";
import { type Builtin, builtin } from "../values/callable.js";
import { PyDate, PyDateTime, type TimeDelta } from "../values/dates.js";
import { float, toIndex } from "../values/numbers.js";
import type { Value } from "../values/object.js";
import { countCodePoints } from "../values/text.js";
import { refusedMembers } from "./table.js";

export const dateMethods: Builtin[] = [
  builtin("isoformat(self)", (self: PyDate) => self.isoformat()),
  builtin("strftime(self, /, format)", (self: PyDate, format: Value) => strftime(self, toText(format, "the format"))),
  builtin("ctime(self)", (self: PyDate) => strftime(self, `%a %b %e %T ${String(self.year).padStart(4, "0")}`)),
  builtin("weekday(self)", weekdayOf),
  builtin("isoweekday(self)", (self: PyDate) => weekdayOf(self) + 1),
  builtin("toordinal(self)", ({ year, month, day }: PyDate) => ordinalOf(year, month, day)),
  builtin("replace(self, /, year?, month?, day?)", (self: PyDate, ...given: Value[]) => {
    const [year, month, day] = overlay([self.year, self.month, self.day], given);
    return checkDate(new PyDate(year, month, day));
  }),
  ...refusedMembers("date", "isocalendar timetuple today fromisoformat fromordinal fromtimestamp min max resolution"),
];

export const dateTimeMethods: Builtin[] = [
  ...dateMethods,
  builtin("isoformat(self, /, sep?, timespec?)", isoformat),
  builtin("date(self)", ({ year, month, day }: PyDateTime) => new PyDate(year, month, day)),
  builtin("timestamp(self)", timestamp),
  builtin(
    "replace(self, /, year?, month?, day?, hour?, minute?, second?, microsecond?)",
    (self: PyDateTime, ...given: Value[]) => {
      const present = [self.year, self.month, self.day, self.hour, self.minute, self.second, self.microsecond];
      const [year, month, day, hour, minute, second, microsecond] = overlay(present, given);
      return checkDate(new PyDateTime(year, month, day, hour, minute, second, microsecond, self.offset));
    },
  ),
  ...refusedMembers("datetime", "time timetz tzinfo tzname utcoffset dst astimezone fold now utcnow strptime"),
];

export const timeDeltaMethods: Builtin[] = [builtin("total_seconds(self)", (self: TimeDelta) => self.totalSeconds())];

function overlay(present: number[], given: (Value | undefined)[]): number[] {
  return present.map((value, index) => (given[index] === undefined ? value : toIndex(given[index])));
}

/** How much of `hh:mm:ss.ffffff` each `timespec` keeps. */
const TIME_LENGTHS = new Map([
  ["hours", 2],
  ["minutes", 5],
  ["seconds", 8],
  ["milliseconds", 12],
  ["microseconds", 15],
]);

function isoformat(self: PyDateTime, between: Value = "T", timespec: Value = "auto"): string {
  const separator = toText(between, "the separator");
  if (countCodePoints(separator) !== 1) throw typeError("the separator must be one character");
  if (timespec === "auto") return self.isoformat(separator);
  const length = TIME_LENGTHS.get(toText(timespec, "timespec"));
  if (length === undefined) throw valueError("unknown timespec value");
  const whole = self.isoformat();
  const zone = self.offset === null ? "" : whole.slice(-6);
  return whole.slice(0, 10) + separator + strftime(self, "%T.%f").slice(0, length) + zone;
}

/** A time without a zone is on this machine's clock. */
function timestamp(self: PyDateTime): Value {
  if (self.offset !== null) return float(Number(self.instant()) / 1e6);
  return float(new Date(self.isoformat().slice(0, 19)).getTime() / 1000 + self.microsecond / 1e6);
}
