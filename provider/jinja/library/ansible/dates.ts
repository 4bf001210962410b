import {
  type Builtin,
  dateTimeAt,
  PyDateTime,
  type Runtime,
  strftime,
  strptime,
  toFloat,
  toText,
  truthy,
  unsupported,
  type Value,
  valueError,
} from "../../../python/index.js";
import { reportVaryingOutput } from "../varying.js";
import { contextualPlugin, filterError, plugin } from "./plugin.js";

export const dateFilters: Builtin[] = [
  plugin("to_datetime(string, format?)", (text: Value, format: Value = "%Y-%m-%d %H:%M:%S") =>
    strptime(toText(text, "a time"), toText(format, "the format")),
  ),
  contextualPlugin("strftime(string_format, second?, utc?)", formatTime),
];

function formatTime(runtime: Runtime, format: Value, second: Value = null, isUtc: Value = false): string {
  if (second === null) reportVaryingOutput(runtime, "strftime of the present time");
  const seconds = Math.floor(second === null ? Date.now() / 1000 : toFloat(second));
  const clock = new Date(seconds * 1000);
  if (Number.isNaN(clock.getTime())) throw filterError("strftime needs a number of seconds since 1970");
  const local = (): PyDateTime => {
    const day = [clock.getFullYear(), clock.getMonth() + 1, clock.getDate()] as const;
    if (day[0] < 1 || day[0] > 9999) throw valueError("the year must be from 1 to 9999");
    return new PyDateTime(
      ...day,
      clock.getHours(),
      clock.getMinutes(),
      clock.getSeconds(),
      0,
      0 - clock.getTimezoneOffset(),
    );
  };
  const time = truthy(isUtc) ? dateTimeAt(BigInt(seconds) * 1_000_000n, 0) : local();
  // The module `time` leaves these to the C library, while `datetime` has answers of its own.
  const prepared = toText(format, "the format").replace(/%./gs, (directive) => {
    if (directive === "%f") return "%%f";
    if (directive === "%s" && !truthy(isUtc)) return String(seconds);
    return directive === "%Z" ? (truthy(isUtc) ? "GMT" : zoneName()) : directive;
  });
  return strftime(time, prepared);
}

/** Node's names for other zones are not the C library's. */
function zoneName(): string {
  if (new Intl.DateTimeFormat().resolvedOptions().timeZone === "UTC") return "UTC";
  throw unsupported("'%Z' on a machine whose time zone is not UTC");
}
