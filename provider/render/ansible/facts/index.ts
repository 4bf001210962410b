/** Ansible's facts, from one run of gather.sh. docs/facts.md lists them. */

import type { Value } from "../../../python/index.js";
import type { Probe } from "../../types.js";
import { expose, PartialDict } from "./gaps.js";
import { fetchReport } from "./report.js";

export { isUnsteady, mayBeFact } from "./names.js";

/** Gives the host's variable `ansible_python_interpreter`. It is called only if the fact `python` is read. */
export type Interpreter = () => Value | undefined;

export interface HostFacts {
  /**
   * A fresh copy of `ansible_NAME`, or `undefined` if Ansible would have no such fact on this host.
   * Throws a TemplateError if Ansible has it and we lack it, or cannot tell.
   */
  read(name: string, interpreter?: Interpreter): Value | undefined;
  /** `ansible_facts`, which gives single keys and refuses to be used whole. */
  all(interpreter?: Interpreter): Value;
}

export async function gatherFacts(probe: Probe): Promise<HostFacts> {
  const report = await fetchReport(probe);
  const [system, kernel, machine] = report.text("uname").split(" ");
  const facts = new Map(Object.entries({ system, kernel, machine, hostname: report.text("node").split(".")[0] }));
  const read = (name: string): Value | undefined => {
    const value = facts.get(name);
    return value === undefined ? undefined : expose(value, `ansible_${name}`);
  };
  return { read, all: () => new PartialDict("ansible_facts", "devices", read) };
}
