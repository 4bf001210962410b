/** Ansible's facts, from one run of gather.sh. docs/facts.md lists them. */

import type { Value } from "../../../python/index.js";
import type { Probe } from "../../types.js";
import { accountFacts, pythonFact } from "./account.js";
import { clockFacts } from "./clock.js";
import { distributionFacts } from "./distribution.js";
import { expose, type Facts, Gap, PartialDict } from "./gaps.js";
import { hardwareFacts } from "./hardware.js";
import { nameFacts } from "./host-names.js";
import { localFacts } from "./local.js";
import { managerFacts } from "./managers.js";
import { mountFacts } from "./mounts.js";
import { mayBeFact } from "./names.js";
import { networkFacts } from "./network.js";
import { processorFacts } from "./processor.js";
import { fetchReport, type Report } from "./report.js";
import { kernelFacts, linuxFacts } from "./system.js";
import { virtualFacts } from "./virtual.js";

/** Gives the host's variable `ansible_python_interpreter`. It is called only if the fact `python` is read. */
type Interpreter = () => Value | undefined;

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
  const facts = collect(report);
  const find = (name: string, interpreter?: Interpreter): Value | undefined => {
    if (name === "python") return pythonFact(report, interpreter?.());
    if (facts.has(name) || facts.get("system") === "Linux") return facts.get(name);
    return mayBeFact(name) ? new Gap("it is gathered only on Linux") : undefined;
  };
  /** A key of `ansible_facts` is a variable's name without its prefix, apart from those handled here. */
  const findKey = (key: string, interpreter?: Interpreter): Value | undefined => {
    if (key === "local" || key === "ansible_local") return key === "local" ? undefined : find("local");
    if (key === "gather_subset") return ["all"];
    if (key === "module_setup") return true;
    if (key === "discovered_interpreter_python" || key === "_ansible_facts_gathered") return new Gap();
    const tool = /^(facter|ohai)_/.exec(key)?.[1];
    return tool && report.has(`has ${tool}`) ? new Gap(`${tool} is not run`) : find(key, interpreter);
  };
  const give = (value: Value | undefined, path: string): Value | undefined =>
    value === undefined ? undefined : expose(value, path);
  return {
    read: (name, interpreter) => give(find(name, interpreter), `ansible_${name}`),
    all: (interpreter) =>
      new PartialDict("ansible_facts", "devices", (key) => give(findKey(key, interpreter), `ansible_facts.${key}`)),
  };
}

function collect(report: Report): Map<string, Value | undefined> {
  const anywhere: Facts = {
    ...kernelFacts(report),
    ...nameFacts(report),
    ...accountFacts(report),
    ...clockFacts(report),
    ...localFacts(report),
  };
  if (anywhere.system !== "Linux") return new Map(Object.entries(anywhere));
  const distribution = distributionFacts(report);
  const machine = String(anywhere.machine);
  const { summary, interfaces } = networkFacts(report);
  const facts = new Map(
    Object.entries({
      ...anywhere,
      ...distribution,
      ...managerFacts(report, distribution.os_family),
      ...linuxFacts(report, machine),
      ...processorFacts(report, machine),
      ...hardwareFacts(report),
      ...mountFacts(report),
      ...virtualFacts(report),
      ...summary,
    }),
  );
  // In Ansible, which of the two is left depends on the order in which it happened to gather them.
  for (const [name, value] of interfaces)
    facts.set(name, facts.has(name) ? new Gap("an interface has its name") : value);
  return facts;
}
