import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export const root = join(import.meta.dirname, "../../..");
export const python = process.env.PYTHON ?? "python3";

// The caller's own backend, agent and settings must not reach any tool. Nor does any need the extra certificates
// that Node would parse at each start.
const inherited = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(NODE_EXTRA|PULUMI|TMPL|MKDOT|ANSIBLE|SSH|XDG)_/.test(name)),
);

/** Runs a command in a site's folder, which is its home too. Gives its output, time and, on request, peak bytes. */
export async function run(site, [command, ...args], { env = {}, cwd = site.folder, watchMemory = false } = {}) {
  // Two builds would push each other out of one cache of compiled code.
  const own = { HOME: site.folder, PULUMI_HOME: site.path(".pulumi"), TMPDIR: site.path("tmp") };
  const started = performance.now();
  const child = spawn(command, args, {
    cwd,
    env: { ...inherited, ...own, LC_ALL: "C.UTF-8", ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const chunks = [];
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => chunks.push(chunk));
  let memory = 0;
  const sample = () => {
    memory = Math.max(memory, treeMemory(child.pid));
  };
  const timer = watchMemory ? setInterval(sample, 100).unref() : undefined;
  const [code] = await once(child, "close").finally(() => clearInterval(timer));
  const seconds = (performance.now() - started) / 1000;
  const output = Buffer.concat(chunks).toString();
  if (code !== 0) throw new Error(`${command} ${args.join(" ")} ended with ${code}:\n${output.slice(-4000)}`);
  return { seconds, memory, output };
}

/** The resident memory of a process and its descendants. Pages that they share count each time, so it errs high. */
function treeMemory(pid) {
  try {
    const kilobytes = /^VmRSS:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0;
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (task) => readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").match(/\d+/g) ?? [],
    );
    return children.reduce((sum, child) => sum + treeMemory(child), kilobytes * 1024);
  } catch (error) {
    if (error.code === "ENOENT" || error.code === "ESRCH") return 0;
    throw error;
  }
}
