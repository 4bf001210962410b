// The thread behind BlockingTasks. It is JavaScript because a thread starts from a file that Node can run as it is.
const { spawn } = require("node:child_process");
const { randomUUID } = require("node:crypto");
const dns = require("node:dns/promises");
const { statSync } = require("node:fs");
const { homedir } = require("node:os");
const { join } = require("node:path");
const { workerData } = require("node:worker_threads");

const { port, answered } = workerData;
/** @type {ReturnType<typeof startPython> | undefined} */
let python;

const tasks = {
  lookUp: async (name) => (await dns.lookup(name, { family: 4 })).address,
  reverse: async (address) => (await dns.lookupService(address, 0)).hostname,
  python: (line) => {
    python ??= startPython();
    return python.ask(line);
  },
};

port.on("message", async ({ task, input }) => {
  try {
    port.postMessage({ result: await tasks[task](input) });
  } catch (error) {
    port.postMessage({ error: { message: error.message, code: error.code } });
  }
  wake();
});
port.on("close", () => python?.end());
wake();

function wake() {
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
}

/** Replies share a pipe with what the library prints, which keeps the two in order. A random marker starts each. */
function startPython() {
  const marker = randomUUID();
  // Python runs what it finds in ~/.local as it starts, and under sudo the home may be another user's.
  const owner = statSync(homedir(), { throwIfNoEntry: false })?.uid;
  const flags = [0, process.geteuid()].includes(owner) ? "-B" : "-Bs";
  const child = spawn("python3", [flags, join(__dirname, "../lib/bridge.py"), marker]);
  let output = "";
  let onOutput = () => {};
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (chunk) => {
      output += chunk;
      if (chunk.endsWith("\n")) onOutput();
    });
  }
  // A write fails only when the process has ended, which "close" reports.
  child.stdin.on("error", () => {});
  let failure;
  let hasEnded = false;
  const finish = () => {
    hasEnded = true;
    onOutput();
  };
  child.on("close", finish).on("error", (error) => {
    failure = error;
    finish();
  });

  const ask = (line) =>
    new Promise((resolve, reject) => {
      onOutput = () => {
        const [printed, reply] = output.split(marker);
        if (failure) reject(failure);
        else if (reply?.includes("\n")) {
          output = reply.slice(reply.indexOf("\n") + 1);
          onOutput = () => {};
          resolve({ reply: reply.slice(0, reply.indexOf("\n")), printed });
        } else if (hasEnded) resolve({ printed });
      };
      child.stdin.write(`${line}\n`);
      if (hasEnded) onOutput();
    });
  const end = () => {
    for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
  };
  return { ask, end };
}
