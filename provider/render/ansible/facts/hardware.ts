/** Memory, and what the firmware says of the machine. */

import { type Facts, Gap, gaps, mapOf, wholeNumber } from "./gaps.js";
import { type Report, words } from "./report.js";

export const DMI = "/sys/devices/virtual/dmi/id";

/** Each is named as its file. */
const FIRMWARE = words(`bios_date bios_vendor bios_version board_asset_tag board_name board_serial board_vendor
  board_version chassis_asset_tag chassis_serial chassis_vendor chassis_version product_name product_serial product_uuid
  product_version`);

/** By the numbers of SMBIOS. */
const CHASSIS = `Unknown, Other, Unknown, Desktop, Low Profile Desktop, Pizza Box, Mini Tower, Tower, Portable, Laptop,
  Notebook, Hand Held, Docking Station, All In One, Sub Notebook, Space-saving, Lunch Box, Main Server Chassis,
  Expansion Chassis, Sub Chassis, Bus Expansion Chassis, Peripheral Chassis, RAID Chassis, Rack Mount Chassis,
  Sealed-case PC, Multi-system, CompactPCI, AdvancedTCA, Blade, Blade Enclosure, Tablet, Convertible, Detachable,
  IoT Gateway, Embedded PC, Mini PC, Stick PC`.split(/,\s+/);

export function hardwareFacts(report: Report): Facts {
  const canListVolumes = report.has("has vgs") && report.text("id").startsWith("uid=0");
  return {
    ...memory(report.text("/proc/meminfo")),
    ...firmware(report),
    uptime_seconds: wholeNumber(report.text("/proc/uptime").split(".")[0]),
    lvm: canListVolumes ? new Gap() : "N/A",
    ...gaps(["devices", "device_links"]),
  };
}

function memory(text: string): Facts {
  const sizes = words("MemTotal MemFree Buffers Cached SwapTotal SwapFree SwapCached").map((name) =>
    Math.floor(Number(new RegExp(`^${name}: *(\\d+)`, "m").exec(text)?.[1]) / 1024),
  );
  const [total, free, buffers, cached, swapTotal, swapFree, swapCached] = sizes;
  const reclaimable = free + buffers + cached;
  // Some containers leave lines out.
  const known = (size: number): number | undefined => (Number.isNaN(size) ? undefined : size);
  const group = (parts: Record<string, number>): Facts[string] =>
    mapOf(Object.fromEntries(Object.entries(parts).map(([name, size]) => [name, known(size) ?? null])));
  return {
    memtotal_mb: known(total),
    memfree_mb: known(free),
    swaptotal_mb: known(swapTotal),
    swapfree_mb: known(swapFree),
    memory_mb: mapOf({
      real: group({ total, used: total - free, free }),
      nocache: group({ free: reclaimable, used: total - reclaimable }),
      swap: group({ total: swapTotal, free: swapFree, used: swapTotal - swapFree, cached: swapCached }),
    }),
  };
}

function firmware(report: Report): Facts {
  if (report.has("/proc/sysinfo") || (!report.has(`${DMI}/product_name`) && report.succeeded("dmidecode"))) {
    return gaps([...FIRMWARE, "form_factor", "system_vendor"], "the host does not have it in /sys");
  }
  const read = (file: string): string => (report.has(`${DMI}/product_name`) && report.text(`${DMI}/${file}`)) || "NA";
  const chassis = read("chassis_type");
  return {
    ...Object.fromEntries(FIRMWARE.map((name) => [name, read(name)])),
    form_factor: chassis === "NA" ? chassis : (CHASSIS[Number(chassis)] ?? `unknown (${chassis})`),
    system_vendor: read("sys_vendor"),
  };
}
