import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { selectTargets, type TargetOptions } from "../../provider/inventory/index.js";

export async function select(options: Omit<TargetOptions, "log">) {
  const warnings: string[] = [];
  const targets = await selectTargets({ ...options, log: (_level, message) => warnings.push(message) });
  return { ...targets, warnings, names: targets.selected.map(({ name }) => name), first: targets.selected[0] };
}

/** A folder of these files, removed when the test ends. Those that start with #! are executable. */
export function folderOf(files: Record<string, string | Buffer>): string {
  const folder = mkdtempSync(join(tmpdir(), "tmpl-inventory-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, { mode: content.toString().startsWith("#!") ? 0o755 : 0o644 });
  }
  return folder;
}

export function inventoryOf(hosts: string | Buffer, files: Record<string, string> = {}): string {
  return join(folderOf({ hosts, ...files }), "hosts");
}
