import { join } from "node:path";
import type { MessagePort, Worker } from "node:worker_threads";

/** The tasks of worker.cjs. */
interface Tasks {
  /** The first IPv4 address of a name. */
  lookUp(name: string): string;
  /** The name of an address. */
  reverse(address: string): string;
  /** Sends a line to the Python process, which the first call starts. `reply` is absent if it has ended. */
  python(line: string): { reply?: string; printed: string };
}

interface Thread {
  worker: Worker;
  port: MessagePort;
  answered: Int32Array;
}

const startLimitMs = 60_000;

/**
 * Templates render synchronously, but Node offers the system's resolver and a dialogue with a process only
 * asynchronously. So a thread does those while this one waits. It starts at the first call.
 */
export class BlockingTasks {
  #thread: Thread | undefined;

  /** Throws an error with the message and `code` of the task's own. */
  run<Name extends keyof Tasks>(task: Name, input: string): ReturnType<Tasks[Name]> {
    this.#thread ??= startThread();
    const { port, answered } = this.#thread;
    Atomics.store(answered, 0, 0);
    port.postMessage({ task, input });
    waitFor(answered);
    const { result, error } = threads().receiveMessageOnPort(port)?.message ?? {};
    if (error) throw Object.assign(new Error(error.message), { code: error.code });
    return result;
  }

  /** Ends the thread, and with its pipes the Python process. */
  async close(): Promise<void> {
    const thread = this.#thread;
    this.#thread = undefined;
    if (!thread) return;
    thread.worker.ref();
    await new Promise((resolve) => {
      thread.worker.once("exit", resolve);
      thread.port.close();
    });
  }
}

function startThread(): Thread {
  const { MessageChannel, Worker } = threads();
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(join(__dirname, "worker.cjs"), {
    workerData: { port: port2, answered },
    transferList: [port2],
    execArgv: [],
  });
  worker.unref();
  if (Atomics.wait(answered, 0, 0, startLimitMs) === "timed-out") throw new Error("A worker thread did not start.");
  return { worker, port: port1, answered };
}

// The notice for one answer can arrive after the next question, so a wake-up alone proves nothing.
function waitFor(answered: Int32Array): void {
  while (Atomics.load(answered, 0) === 0) Atomics.wait(answered, 0, 0);
}

function threads(): typeof import("node:worker_threads") {
  return require("node:worker_threads");
}
