/** Whether the host is a container or a virtual machine, or runs some. */

import type { Value } from "../../../python/index.js";
import { type Facts, gaps } from "./gaps.js";
import { DMI } from "./hardware.js";
import { type Report, words } from "./report.js";

/** A sign of one technology. `side` is the list that it goes into, which is not always that of its role. */
interface Sign {
  type: string;
  role: "guest" | "host";
  side?: "host" | "neither";
}

/** A file of the firmware, what it holds, and whose guest that makes the host. The first that fits decides. */
const FIRMWARE: [file: string, content: RegExp, type: string][] = [
  ["product_name", /^(KVM|KVM Server|Bochs|AHV|CloudStack KVM Hypervisor)$/, "kvm"],
  ["sys_vendor", /^oVirt$/, "oVirt"],
  ["red hat", /^RHV\n/, "RHV"],
  ["red hat", /^(?!RHV\n).*\nRHEV Hypervisor$/, "RHEV"],
  ["product_name", /^VMware/, "VMware"],
  ["product_name", /^OpenStack (Compute|Nova)$/, "openstack"],
  ["bios_vendor", /^Xen$/, "xen"],
  ["bios_vendor", /^innotek GmbH$/, "virtualbox"],
  ["bios_vendor", /^(Amazon EC2|DigitalOcean|Hetzner|Linode)$/, "kvm"],
  ["sys_vendor", /^(QEMU|Amazon EC2|DigitalOcean|Google|Scaleway|Nutanix)$/, "kvm"],
  ["sys_vendor", /^KubeVirt$/, "KubeVirt"],
  ["sys_vendor", /^Microsoft Corporation$/, "VirtualPC"],
  ["sys_vendor", /^Parallels Software International Inc\.$/, "parallels"],
  ["sys_vendor", /^OpenStack Foundation$/, "openstack"],
];

const CONTROL_GROUPS = {
  docker: /\/docker(\/|-[0-9a-f]+\.scope)/,
  lxc: /\/lxc\/|\/machine.slice\/machine-lxc/,
  containerd: /\/system.slice\/containerd.service/,
};
const VARIABLES_OF_INIT = { lxc: /container=lxc/, podman: /container=podman/, container: /^container=./ };
const PROCESSORS = {
  kvm: /^model name.*QEMU Virtual CPU|^machine.*CHRP IBM pSeries .emulated by qemu./,
  uml: /^vendor_id.*User Mode Linux|^model name.*UML/,
  powervm_lx86: /^vendor_id.*PowerVM Lx86/,
};

export function virtualFacts(report: Report): Facts {
  if (report.has("/proc/sysinfo") || report.has("/rhev") || /^VxID:/m.test(report.text("/proc/self/status"))) {
    const names = words("type role tech_guest tech_host").map((name) => `virtualization_${name}`);
    return gaps(names, "IBM Z, Linux-VServer and the hosts of RHEV are not told apart");
  }
  const containers = containerSigns(report);
  const signs = [...containers, ...machineSigns(report)];
  const on = (side: string): Value[] => [
    ...new Set(signs.filter((sign) => (sign.side ?? sign.role) === side).map(({ type }) => type)),
  ];
  if (containers.some(({ role }) => role === "guest")) signs.push({ type: "container", role: "guest" });
  return {
    // OpenVZ gives its name even to a container that was already told by another sign.
    virtualization_type: isOpenVz(report) ? "openvz" : (signs[0]?.type ?? "NA"),
    virtualization_role: signs[0]?.role ?? "NA",
    virtualization_tech_guest: on("guest"),
    virtualization_tech_host: on("host"),
  };
}

function isOpenVz(report: Report): boolean {
  return report.has("/proc/vz") && !report.has("/proc/lve");
}

function containerSigns(report: Report): Sign[] {
  const named = report.text("/run/systemd/container");
  return [
    ...guests(report.lines("/proc/1/cgroup"), CONTROL_GROUPS),
    ...guests(report.raw("/proc/1/environ").split("\0"), VARIABLES_OF_INIT),
    ...signIf(isOpenVz(report), "openvz", report.has("/proc/bc") ? "host" : "guest"),
    ...signIf(named !== "", named, "guest"),
    ...signIf(report.has("/.dockerenv") || report.has("/.dockerinit"), "docker", "guest"),
  ];
}

function machineSigns(report: Report): Sign[] {
  const dmi = (file: string): string => report.text(`${DMI}/${file}`);
  const ofRedHat = dmi("sys_vendor") === "Red Hat" ? `${dmi("product_family")}\n${dmi("product_name")}` : "";
  const controlsXen = report.text("/proc/xen/capabilities").includes("control_d");
  const modules = new Set(report.rows("/proc/modules").map(([name]) => name));
  const product = report.succeeded("dmidecode") ? report.text("dmidecode") : "";
  return [
    ...signIf(report.has("/proc/xen"), "xen", controlsXen ? "host" : "guest", controlsXen ? "host" : "neither"),
    ...FIRMWARE.flatMap(([file, content, type]) =>
      signIf(content.test(file === "red hat" ? ofRedHat : dmi(file)), type, "guest"),
    ),
    ...guests(report.lines("/proc/cpuinfo"), PROCESSORS),
    ...signIf(modules.has("kvm"), "kvm", "host"),
    ...signIf(modules.has("vboxdrv"), "virtualbox", "host"),
    ...signIf(modules.has("virtio"), "kvm", "guest", "host"),
    ...signIf(/^VMware/m.test(product), "VMware", "guest"),
    ...signIf(product.includes("BHYVE"), "bhyve", "guest"),
    ...signIf(report.has("/dev/kvm"), "kvm", "host"),
  ];
}

function guests(lines: string[], patterns: Record<string, RegExp>): Sign[] {
  const entries = Object.entries(patterns);
  return lines.flatMap((line) => entries.flatMap(([type, pattern]) => signIf(pattern.test(line), type, "guest")));
}

function signIf(isThere: boolean, type: string, role: Sign["role"], side?: Sign["side"]): Sign[] {
  return isThere ? [{ type, role, side }] : [];
}
