/** Counts processors as Ansible does, which is not always as the kernel does. */

import { type Facts, Gap, gaps } from "./gaps.js";
import { cut, type Report, words } from "./report.js";

const NAMES = words("processor processor_count processor_cores processor_threads_per_core processor_vcpus flags");

/** The lines of /proc/cpuinfo whose values make up the fact `processor`. */
const DESCRIBING = new Set(["processor", "Processor", "vendor_id", "Vendor", "model name", "cpu"]);

type Line = [key: string, value: string];

export function processorFacts(report: Report, machine: string): Facts {
  const processor_nproc = usableProcessors(report);
  const lines = report.lines("/proc/cpuinfo").map((line): Line => {
    const [key, value = ""] = cut(line, ":");
    return [key.trim(), value.trim()];
  });
  if (lines.length === 0 || /^(?:s390|sparc)/.test(machine)) {
    return { processor_nproc, ...gaps(NAMES, "the host's /proc/cpuinfo is not of a kind that we know") };
  }
  const valuesOf = (key: string): string[] => lines.filter(([each]) => each === key).map(([, value]) => value);
  const processor = lines.filter(([key]) => DESCRIBING.has(key)).map(([, value]) => value);
  const vendors = valuesOf("vendor_id").length;
  let listed = vendors > 0 && vendors === valuesOf("model name").length ? vendors : processor.length;
  if (/^(?:armv|aarch|ppc)/.test(machine)) listed = valuesOf("processor").length;

  const flags = valuesOf("flags");
  const isXen = report.has("/proc/xen") || report.text("/sys/hypervisor/type") === "xen";
  const isParavirtual = isXen && flags.some((each) => !each.includes("vme"));
  const { sockets, cores, threads } = isParavirtual ? { sockets: 0, cores: listed, threads: 1 } : topology(lines);
  return {
    processor,
    processor_count: sockets || listed,
    processor_cores: cores,
    processor_threads_per_core: threads,
    processor_vcpus: isParavirtual ? listed : (sockets || listed) * cores * threads,
    processor_nproc,
    flags: flags.length > 0 ? words(flags[flags.length - 1]) : undefined,
  };
}

/** Ansible takes the first socket and the first core for all. */
function topology(lines: Line[]): { sockets: number; cores: number; threads: number } {
  const coresBySocket = new Map<string, number>();
  const siblingsByCore = new Map<string, number>();
  // `siblings` comes before `core id`, so the first is filed under no core's name, and is never overwritten.
  let [socket, core] = ["", ""];
  for (const [key, value] of lines) {
    if (key === "physical id") {
      socket = value;
      if (!coresBySocket.has(socket)) coresBySocket.set(socket, 1);
    } else if (key === "core id") {
      core = value;
      if (!coresBySocket.has(core)) siblingsByCore.set(core, 1);
    } else if (key === "cpu cores") coresBySocket.set(socket, Number(value));
    else if (key === "siblings") siblingsByCore.set(core, Number(value));
  }
  const cores = [...coresBySocket.values()][0] || 1;
  const ratio = ([...siblingsByCore.values()][0] ?? 1) / cores;
  // Python rounds a half to the even number, which matters where only some cores have two threads.
  const threads = ratio % 1 === 0.5 ? 2 * Math.round(ratio / 2) : Math.round(ratio);
  return { sockets: coresBySocket.size, cores, threads };
}

/** Those that are online and that the login may run on. */
function usableProcessors(report: Report): number | Gap {
  const allowed = ranges(/^Cpus_allowed_list:(.*)/m.exec(report.text("/proc/self/status"))?.[1] ?? "");
  const online = ranges(report.text("/sys/devices/system/cpu/online"));
  let count = 0;
  for (const [first, last] of allowed) {
    for (const [from, to] of online) count += Math.max(0, Math.min(last, to) - Math.max(first, from) + 1);
  }
  return count || new Gap("the host does not list its processors");
}

/** Reads "0-3,8". */
function ranges(text: string): [number, number][] {
  return [...text.matchAll(/(\d+)(?:-(\d+))?/g)].map(([, first, last = first]) => [Number(first), Number(last)]);
}
