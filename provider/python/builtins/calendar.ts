/** The Gregorian calendar: which dates exist, and their weekdays and weeks. */

import { valueError } from "../errors.js";
import { type PyDate, PyDateTime } from "../values/dates.js";

/** Returns the date, or raises Python's error if no such date exists. */
export function checkDate<Kind extends PyDate>(date: Kind): Kind {
  const { year, month, day } = date;
  checkRange("year", year, 1, 9999);
  checkRange("month", month, 1, 12);
  checkRange("day", day, 1, ordinalOf(year, month + 1, 1) - ordinalOf(year, month, 1));
  if (date instanceof PyDateTime) {
    checkRange("hour", date.hour, 0, 23);
    checkRange("minute", date.minute, 0, 59);
    checkRange("second", date.second, 0, 59);
    checkRange("microsecond", date.microsecond, 0, 999_999);
    checkRange("time zone's offset in minutes", date.offset ?? 0, -1439, 1439);
  }
  return date;
}

const ORDINAL_OF_1970 = 719_163;

/** The number of a day, where the first of January of the year 1 is 1. */
export function ordinalOf(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / 86_400_000 + ORDINAL_OF_1970;
}

/** Monday is 0. */
export function weekdayOf({ year, month, day }: PyDate): number {
  return (ordinalOf(year, month, day) + 6) % 7;
}

/** The ISO year and week, which are those of the week's Thursday. */
export function isoWeekOf(date: PyDate): [year: number, week: number] {
  const thursday = ordinalOf(date.year, date.month, date.day) - weekdayOf(date) + 3;
  const year = new Date((thursday - ORDINAL_OF_1970) * 86_400_000).getUTCFullYear();
  return [year, Math.floor((thursday - ordinalOf(year, 1, 1)) / 7) + 1];
}

function checkRange(name: string, value: number, lowest: number, highest: number): void {
  if (value < lowest || value > highest) throw valueError(`the ${name} must be from ${lowest} to ${highest}`);
}
