// The ids of runs and of transactions.

import { randomInt } from "node:crypto";

let lastTime = 0;

/** An id such as `20261218-233316-042k7f`: the time in UTC to the millisecond, then three random characters. */
export function newRunId(): string {
  const digits = new Date(nextTime()).toISOString().replace(/\D/g, "");
  return `${digits.slice(0, 8)}-${digits.slice(8, 14)}-${digits.slice(14)}${randomText(3)}`;
}

/** When a run began, by the clock of the machine that started it, in ISO 8601. */
export function timeOfRun(id: string): string {
  return id.replace(/^(\d{4})(\d\d)(\d\d)-(\d\d)(\d\d)(\d\d)-(\d{3}).*/, "$1-$2-$3T$4:$5:$6.$7Z");
}

/** Transactions sort by time too. Many processes may start one in the same millisecond, so more of it is random. */
export function newTransactionId(): string {
  return `${nextTime().toString(36).padStart(9, "0")}${randomText(6)}`;
}

function nextTime(): number {
  lastTime = Math.max(Date.now(), lastTime + 1);
  return lastTime;
}

function randomText(length: number): string {
  return randomInt(36 ** length)
    .toString(36)
    .padStart(length, "0");
}
