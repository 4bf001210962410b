import { chmodSync } from "node:fs";
import { join } from "node:path";
import { selectTargets, type TargetOptions } from "../../provider/inventory/index.js";
import { makeFolder } from "../support/folders.js";

export async function select(options: Omit<TargetOptions, "log">) {
  const warnings: string[] = [];
  const targets = await selectTargets({ ...options, log: (_level, message) => warnings.push(message) });
  return { ...targets, warnings, names: targets.selected.map(({ name }) => name), first: targets.selected[0] };
}

/** A folder of these files, removed when the test ends. Those that start with #! are executable. */
export function folderOf(files: Record<string, string | Buffer>): string {
  const folder = makeFolder(files);
  for (const [name, content] of Object.entries(files)) {
    if (content.toString().startsWith("#!")) chmodSync(join(folder, name), 0o755);
  }
  return folder;
}

export function inventoryOf(hosts: string | Buffer, files: Record<string, string> = {}): string {
  return join(folderOf({ hosts, ...files }), "hosts");
}
