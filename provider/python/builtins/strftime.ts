import { unsupported } from "../errors.js";
import { type PyDate, PyDateTime } from "../values/dates.js";
import { isoWeekOf, ordinalOf, weekdayOf } from "./calendar.js";

export const DAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");
export const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);

export const SHORTHANDS: Record<string, string> = {
  c: "%a %b %e %H:%M:%S %Y",
  D: "%m/%d/%y",
  F: "%Y-%m-%d",
  h: "%b",
  r: "%I:%M:%S %p",
  R: "%H:%M",
  T: "%H:%M:%S",
  x: "%m/%d/%y",
  X: "%H:%M:%S",
};

/** Python's `strftime` with the GNU C library, in the C locale. */
export function strftime(date: PyDate, format: string): string {
  const fields = fieldsOf(date instanceof PyDateTime ? date : new PyDateTime(date.year, date.month, date.day));
  return format.replace(/%([-_0^]?)(.?)/gs, (directive, flag: string, letter: string) => {
    const field = Object.hasOwn(SHORTHANDS, letter) ? strftime(date, SHORTHANDS[letter]) : fields[letter];
    if (field === undefined || (flag && "fzZP".includes(letter))) throw unsupported(`the date format '${directive}'`);
    if (typeof field === "string") return flag === "^" ? field.toUpperCase() : field;
    const [number, width, fill = "0"] = field;
    return String(number).padStart(flag === "-" ? 0 : width, flag === "_" ? " " : flag === "0" ? "0" : fill);
  });
}

type Field = string | [value: number, width: number, fill?: string];

function fieldsOf(time: PyDateTime): Record<string, Field | undefined> {
  const { year, month, day, hour, offset } = time;
  const weekday = weekdayOf(time);
  const daysBefore = ordinalOf(year, month, day) - ordinalOf(year, 1, 1);
  const [isoYear, isoWeek] = isoWeekOf(time);
  const zone = offset === null ? "" : time.isoformat().slice(-6);
  return {
    "%": "%",
    a: DAYS[weekday].slice(0, 3),
    A: DAYS[weekday],
    b: MONTHS[month - 1].slice(0, 3),
    B: MONTHS[month - 1],
    C: [Math.floor(year / 100), 1],
    d: [day, 2],
    e: [day, 2, " "],
    f: [time.microsecond, 6],
    g: [isoYear % 100, 2],
    G: [isoYear, 1],
    H: [hour, 2],
    I: [hour % 12 || 12, 2],
    j: [daysBefore + 1, 3],
    k: [hour, 2, " "],
    l: [hour % 12 || 12, 2, " "],
    m: [month, 2],
    M: [time.minute, 2],
    n: "\n",
    p: hour < 12 ? "AM" : "PM",
    P: hour < 12 ? "am" : "pm",
    // The C library takes the time to be on this machine's clock, whatever its zone.
    s: [new Date(time.isoformat().slice(0, 19)).getTime() / 1000, 1],
    S: [time.second, 2],
    t: "\t",
    u: [weekday + 1, 1],
    U: [Math.floor((daysBefore + 7 - ((weekday + 1) % 7)) / 7), 2],
    V: [isoWeek, 2],
    w: [(weekday + 1) % 7, 1],
    W: [Math.floor((daysBefore + 7 - weekday) / 7), 2],
    y: [year % 100, 2],
    Y: [year, 1],
    z: zone.replace(":", ""),
    Z: offset === 0 ? "UTC" : zone && `UTC${zone}`,
  };
}
