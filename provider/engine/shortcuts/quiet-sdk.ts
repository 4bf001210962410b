import { shortcutsAllowed } from "./switch.js";

let programs = 0;
let restore = (): void => {};

/**
 * While an operation runs our program, stops the SDK from sending the engine several debugging messages about each
 * resource, one call at a time, and from taking and mapping dozens of stack traces. Nobody would read either.
 */
export async function withQuietSdk<Result>(operate: () => Promise<Result>): Promise<Result> {
  if (!shortcutsAllowed()) return operate();
  if (programs++ === 0) restore = quieten();
  try {
    return await operate();
  } finally {
    if (--programs === 0) restore();
  }
}

function quieten(): () => void {
  const { log }: typeof import("@pulumi/pulumi") = require("@pulumi/pulumi");
  const { debug } = log;
  const { stackTraceLimit, prepareStackTrace } = Error;
  Reflect.set(log, "debug", async () => {});
  Object.assign(Error, { stackTraceLimit: 1, prepareStackTrace: String });
  return () => {
    Reflect.set(log, "debug", debug);
    Object.assign(Error, { stackTraceLimit, prepareStackTrace });
  };
}
