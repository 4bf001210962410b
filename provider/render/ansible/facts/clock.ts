import { type Facts, Gap, mapOf } from "./gaps.js";
import { type Report, words } from "./report.js";

const DAY = 86_400_000;

export function clockFacts(report: Report): Facts {
  const match = /^(\d{1,11}) (\S*) ([+-]\d{4}) (\S+) (.+)$/.exec(report.text("date"));
  if (!match) return { date_time: new Gap("the host did not tell its time") };
  const [, epoch, nanoseconds, offset, zone, weekday] = match;
  // Not every `date` has a finer clock than seconds.
  const micro = /^\d{9}$/.test(nanoseconds) ? nanoseconds.slice(0, 6) : "000000";
  const minutesAhead = Math.trunc(Number(offset) / 100) * 60 + (Number(offset) % 100);
  const utc = new Date(Number(epoch) * 1000).toISOString().slice(0, 19);
  const local = new Date((Number(epoch) + minutesAhead * 60) * 1000);
  const [year, month, day, hour, minute, second] = local.toISOString().split(/\D/);
  const daysGone = Math.floor((local.getTime() - Date.UTC(Number(year), 0, 1)) / DAY);
  const week = Math.floor((daysGone + 7 - ((local.getUTCDay() + 6) % 7)) / 7);
  const basic = `${year}${month}${day}T${hour}${minute}${second}`;
  return {
    date_time: mapOf({
      year,
      month,
      weekday,
      weekday_number: String(local.getUTCDay()),
      weeknumber: String(week).padStart(2, "0"),
      day,
      hour,
      minute,
      second,
      epoch,
      epoch_int: epoch,
      date: `${year}-${month}-${day}`,
      time: `${hour}:${minute}:${second}`,
      iso8601_micro: `${utc}.${micro}Z`,
      iso8601: `${utc}Z`,
      iso8601_basic: basic + micro,
      iso8601_basic_short: basic,
      tz: zone,
      tz_dst: summerZone(report),
      tz_offset: offset,
    }),
  };
}

/** South of the equator, January's clocks are ahead. */
function summerZone(report: Report): string | Gap {
  const [january, july] = ["january", "july"].map((title) => words(report.text(title)));
  if (january.length !== 2 || july.length !== 2) return new Gap("the host's date cannot show another day");
  return Number(january[0]) > Number(july[0]) ? january[1] : july[1];
}
