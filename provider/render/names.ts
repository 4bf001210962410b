import { hostname as machineName } from "node:os";
import type { HostNames } from "../config/index.js";
import type { BlockingTasks } from "./blocking/index.js";

/** Whether a target's name stands for this machine. */
export function isLocalName(name: string): boolean {
  return name === "localhost" || name === "local";
}

/** The short and full name of `[user@]host[:port]`. An address is both, since its dots part no labels. */
export function namesOf(name: string, tasks: BlockingTasks): HostNames {
  if (isLocalName(name)) return localNames(name, tasks);
  const address = name.slice(name.lastIndexOf("@") + 1);
  const [, bracketed, plain] = /^(?:\[(.+)\]|([^:]+))(?::\d+)?$/.exec(address) ?? [];
  const fqdn = (bracketed ?? plain ?? address).replace(/\.$/, "");
  return { hostname: /:|^[\d.]+$/.test(fqdn) ? fqdn : fqdn.split(".")[0], fqdn };
}

function localNames(alias: string, tasks: BlockingTasks): HostNames {
  const name = machineName();
  const [hostname] = name.split(".");
  let fqdn = name === hostname ? undefined : name;
  return {
    alias,
    hostname,
    get fqdn(): string {
      fqdn ??= lookUpFullName(hostname, tasks);
      return fqdn;
    },
  };
}

// Many machines give their own name a loopback address, whose name is then "localhost" and not a longer form of it.
function lookUpFullName(hostname: string, tasks: BlockingTasks): string {
  try {
    const name = tasks.run("reverse", tasks.run("lookUp", hostname));
    return name.toLowerCase().startsWith(`${hostname.toLowerCase()}.`) ? name : hostname;
  } catch {
    return hostname;
  }
}
