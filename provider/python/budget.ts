/** Stops a render that has run away. Outside `withinBudget` nothing here has any effect. */

/** What one render may use. */
export interface Budget {
  /** Of all its loops, with each macro, block and template that it runs. */
  passes: number;
  /** Of its output, or of any text on the way there. */
  characters: number;
  /** Of a text that goes into a filter or a method, which may need many times as much memory in one step. */
  filtered: number;
  /** Of the processor, so that neither a busy machine nor a slow command counts. */
  seconds: number;
  bytes: number;
  /** Makes the error for a limit that has been passed, such as "10 loop passes". */
  exceeded(limit: string): Error;
}

/** So much work, in characters or items, goes by between two looks at the clock. */
const CREDIT = 1 << 18;
const WEIGHT_OF_OBJECT = 1 << 10;
/** A power of two. */
const PASSES_BETWEEN_LOOKS = 256;
const MILLISECONDS_BETWEEN_SAMPLES = 5;
const NEVER = 2 ** 30 - 1;

interface Account {
  budget: Budget;
  sampledAt: number;
  /** Taken at the first sample, which most renders are too short to reach. */
  start?: { seconds: number; bytes: number };
}

let account: Account | undefined;
/** Fields of a constant are quicker than variables. `watermark` is the length at which output is next looked at. */
const meter = { credit: CREDIT, passes: 0, watermark: NEVER };

/** The work must be synchronous. */
export function withinBudget<Result>(budget: Budget, work: () => Result): Result {
  if (account) return work();
  account = { budget, sampledAt: performance.now() };
  meter.credit = CREDIT;
  meter.passes = 0;
  meter.watermark = Math.min(CREDIT, budget.characters);
  try {
    return work();
  } finally {
    account = undefined;
    meter.watermark = NEVER;
  }
}

export function currentBudget(): Budget | undefined {
  return account?.budget;
}

/** Counts a pass of a loop. `output` is what has been written so far. */
export function countPass(output: string): void {
  if ((++meter.passes & (PASSES_BETWEEN_LOOKS - 1)) === 0) checkOutput(output);
}

/** Counts a run of a macro, block or template, and gives its output back. */
export function countRun(output: string): string {
  if (output.length > CREDIT || output.length > meter.watermark) checkLength(output, "characters");
  countPass(output);
  return output;
}

/** Counts something that is as costly as many passes. */
export function countAsPasses(count: number): void {
  meter.passes += count;
  audit();
}

/** Tells of work on so many characters or items. It decides only when the budget is looked at, so a guess will do. */
export function weigh(size: number): void {
  if (size < meter.credit) meter.credit -= size;
  else audit();
}

/** Tells of a text that has been made of others. */
export function weighText(text: string): string {
  if (text.length < meter.credit) meter.credit -= text.length;
  else checkLength(text, "characters");
  return text;
}

/** Tells of a value that goes into a filter or a method. */
export function weighArgument(value: unknown): void {
  if (typeof value !== "string") weigh(Array.isArray(value) ? value.length : WEIGHT_OF_OBJECT);
  else if (value.length < meter.credit) meter.credit -= value.length;
  else checkLength(value, "filtered");
}

function checkLength(text: string, kind: "characters" | "filtered"): void {
  audit();
  if (!account || text.length <= account.budget[kind]) return;
  const { budget } = account;
  throw budget.exceeded(`${budget[kind]} characters ${kind === "filtered" ? "for a filter or method" : "of output"}`);
}

function checkOutput(output: string): void {
  checkLength(output, "characters");
  if (!account || output.length <= meter.watermark) return;
  meter.watermark = Math.min(Math.floor(output.length * 1.25) + CREDIT, account.budget.characters, NEVER);
  // Reading it makes V8 join the pieces, each of which takes some fifty bytes until then.
  Number(output);
}

function audit(): void {
  meter.credit = CREDIT;
  if (!account) {
    meter.passes = 0;
    return;
  }
  const { budget } = account;
  if (meter.passes > budget.passes) throw budget.exceeded(`${budget.passes} loop passes and calls`);
  const now = performance.now();
  if (now - account.sampledAt < MILLISECONDS_BETWEEN_SAMPLES) return;

  const { user, system } = process.cpuUsage();
  const heap = (require("node:v8") as typeof import("node:v8")).getHeapStatistics();
  const used = { seconds: (user + system) / 1e6, bytes: heap.used_heap_size + heap.external_memory };
  account.start ??= used;
  const { start } = account;
  const bytes = Math.min(budget.bytes, Math.max(heap.heap_size_limit - start.bytes, heap.heap_size_limit / 2) / 2);
  if (used.bytes - start.bytes > bytes) throw budget.exceeded(`${Math.round(bytes / 2 ** 20)} MiB of memory`);
  if (used.seconds - start.seconds > budget.seconds) throw budget.exceeded(`${budget.seconds} s of processor time`);
  account.sampledAt = now;
}
