import { type Dict, int } from "../../../python/index.js";
import { type Facts, Gap, gaps, mapOf, wholeNumber } from "./gaps.js";
import { type Report, words } from "./report.js";

const SIZES = words(`size_total size_available block_size block_total block_available block_used inode_total
  inode_available inode_used`);

export function mountFacts(report: Report): Facts {
  // findmnt writes the folder that was bound in brackets after the device.
  const bound = new Set(report.rows("findmnt").flatMap(([target, source]) => (source?.includes("]") ? [target] : [])));
  const sizes = new Map(report.rows("sizes").map((row) => [row[6], row.slice(0, 6)]));
  const disks = new Map(report.succeeded("lsblk") ? report.rows("lsblk").map(([name, uuid]) => [name, uuid]) : []);
  const uuidOf = (device: string): string | Gap =>
    disks.has(device) || !device.startsWith("/dev/") || !report.has("has udevadm")
      ? (disks.get(device) ?? "N/A")
      : new Gap("lsblk does not list the device");

  // Of several mounts on one folder, the last is told of, in the place of the first.
  const mounts = new Map<string, Dict>();
  for (const row of report.rows("mounts").filter(({ length }) => length >= 4)) {
    const [device, mount, fstype, options, dump, passno] = row.map(decodeOctal);
    if (!/^[/\\]|:\//.test(device) || fstype === "none") continue;
    mounts.set(
      mount,
      mapOf({
        mount,
        device,
        fstype,
        options: bound.has(mount) ? `${options},bind` : options,
        dump: wholeNumber(dump),
        passno: wholeNumber(passno),
        ...sizeFacts(sizes.get(mount)),
        uuid: uuidOf(device),
      }),
    );
  }
  return { mounts: [...mounts.values()] };
}

function decodeOctal(field: string): string {
  return field.replace(/\\([0-7]{3})/g, (_, digits) => String.fromCharCode(Number.parseInt(digits, 8)));
}

function sizeFacts(numbers: string[] | undefined): Facts {
  if (!numbers?.every((each) => /^\d+$/.test(each))) return gaps(SIZES, "only the disks of the host are measured");
  const [unit, blockSize, blocks, freeBlocks, inodes, freeInodes] = numbers.map(BigInt);
  return {
    size_total: int(unit * blocks),
    size_available: int(unit * freeBlocks),
    block_size: int(blockSize),
    block_total: int(blocks),
    block_available: int(freeBlocks),
    block_used: int(blocks - freeBlocks),
    inode_total: int(inodes),
    inode_available: int(freeInodes),
    inode_used: int(inodes - freeInodes),
  };
}
