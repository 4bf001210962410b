import { createHash } from "node:crypto";
import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import type { Project } from "../types.js";
import { pulumiHome } from "./credentials.js";
import { shortcutsAllowed } from "./switch.js";

/** What `pulumi stack select` has stored for a project. Gives nothing where only the engine can tell. */
export function readSelection({ name, file, folder, backend }: Project): { stack?: string } | undefined {
  if (!shortcutsAllowed()) return undefined;
  const digest = createHash("sha1").update(realpathSync(file)).digest("hex");
  try {
    const path = join(pulumiHome(folder), "workspaces", `${name}-${digest}-workspace.json`);
    // Earlier engines keep one selection for all backends.
    const { stack, stacks } = JSON.parse(readFileSync(path, "utf8"));
    return { stack: stacks?.[backend] ?? stack };
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ENOENT" ? {} : undefined;
  }
}
