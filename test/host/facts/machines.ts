// Hardware, real and virtual, as /proc and /sys show it.

const VIRTUAL = /^virtualization_/;
const PROCESSORS = /^(virtualization_.*|processor(?!_nproc).*|flags)$/;

function dmi(values: Record<string, string>) {
  const all = Object.entries({ product_name: "Server", ...values });
  return Object.fromEntries(all.map(([name, text]) => [`/sys/devices/virtual/dmi/id/${name}`, `${text}\n`]));
}

/** Each processor is its socket and core. */
function x86(places: number[][], { model = "Intel(R) Xeon(R)", flags = "fpu vme sse2" } = {}) {
  const blocks = places.map(([socket, core], index) => {
    const siblings = places.filter(([other]) => other === socket);
    const cores = new Set(siblings.map(([, each]) => each)).size;
    return `processor\t: ${index}\nvendor_id\t: GenuineIntel\nmodel name\t: ${model}\nphysical id\t: ${socket}
siblings\t: ${siblings.length}\ncore id\t\t: ${core}\ncpu cores\t: ${cores}\nflags\t\t: ${flags}\npower management:\n\n`;
  });
  return { "/proc/cpuinfo": blocks.join("") };
}

const places = (text: string) => text.split(" ").map((pair) => [...pair].map(Number));
const virtual = (files: Record<string, string>) => ({ facts: VIRTUAL, files });

export const MACHINES = {
  "two sockets that run KVM": {
    facts:
      /^(virtualization_|processor(?!_nproc)|flags|bios_|board_|chassis_|product_|form_factor|system_vendor|mem|swap)/,
    files: {
      ...x86(places("00 01 10 11 00 01 10 11")),
      ...dmi({ sys_vendor: "Dell Inc.", chassis_type: "23", bios_date: "01/02/2024", board_serial: " " }),
      "/proc/modules": "kvm_intel 1 0 - Live\nkvm 2 1 kvm_intel, Live\n",
      "/proc/meminfo": `MemTotal:  16303428 kB\nMemFree:  1048575 kB\nBuffers:  5000 kB\nCached:  700000 kB
SwapCached:  2048 kB\nSwapTotal:  999420 kB\nSwapFree:  900000 kB\n`,
    },
  },
  "cores of two kinds": {
    facts: /^(virtualization_|processor(?!_nproc)|form_factor|mem|swap)/,
    files: {
      ...x86(places("00 00 01 01 02 03")),
      ...dmi({ chassis_type: "99" }),
      "/proc/meminfo": "MemTotal:  2097152 kB\nMemFree:  1000000 kB\n",
    },
  },
  QEMU: { facts: PROCESSORS, files: x86(places("00 10 20"), { model: "QEMU Virtual CPU version 2.5+" }) },
  "paravirtual Xen": {
    facts: PROCESSORS,
    files: { ...x86(places("00 00"), { flags: "fpu sse2" }), "/proc/xen/capabilities": "" },
  },
  "processors without a topology": {
    facts: PROCESSORS,
    files: { "/proc/cpuinfo": "processor\t: 0\nBogoMIPS\t: 50.00\n\nprocessor\t: 1\nBogoMIPS\t: 50.00\n" },
  },
  "Xen's first domain": virtual({ "/proc/xen/capabilities": "control_d\n" }),
  EC2: virtual(dmi({ sys_vendor: "Amazon EC2", bios_vendor: "Amazon EC2" })),
  VMware: virtual(dmi({ product_name: "VMware7,1" })),
  VirtualBox: virtual(dmi({ bios_vendor: "innotek GmbH" })),
  "Hyper-V": virtual({ ...dmi({ sys_vendor: "Microsoft Corporation" }), "/dev/kvm": "" }),
  OpenStack: virtual(dmi({ product_name: "OpenStack Nova", sys_vendor: "QEMU" })),
  RHV: virtual(dmi({ sys_vendor: "Red Hat", product_family: "RHV", product_name: "RHEV Hypervisor" })),
  RHEV: virtual(dmi({ sys_vendor: "Red Hat", product_name: "RHEV Hypervisor" })),
  "Docker on Google's KVM": virtual({ "/.dockerenv": "", ...dmi({ sys_vendor: "Google" }) }),
  "Docker by its control group": virtual({ "/proc/1/cgroup": "0::/system.slice/docker-0a1b.scope\n" }),
  Podman: { ...virtual({ "/proc/1/environ": "" }), script: "printf 'A=b\\0container=podman\\0' >/proc/1/environ" },
  LXC: virtual({ "/proc/1/environ": "container=lxc", "/proc/modules": "kvm 2 1\n" }),
  nspawn: virtual({ "/run/systemd/container": "systemd-nspawn\n" }),
  OpenVZ: virtual({ "/proc/vz/veinfo": "", "/proc/1/environ": "container=lxc" }),
  "virtio alone": virtual({ "/proc/modules": "virtio 1 0\n" }),
  bhyve: virtual({ ...dmi({}), "/usr/sbin/dmidecode": "#!/bin/sh\necho BHYVE\n" }),
};
