// What we do directly in the files of a `file://` backend, where starting the engine would cost half a second.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { hostname } from "node:os";
import { dirname, join, resolve } from "node:path";
import { expandHome } from "../../common/index.js";
import { localAccount } from "../../transport/index.js";
import { backendPath, isService } from "../backend-url.js";
import { CHECKPOINT_VERSION, type Checkpoint, COMPRESSED, parseCheckpoint } from "../checkpoint.js";
import { writeOnce } from "../project-files.js";
import type { Project } from "../types.js";
import { shortcutsAllowed } from "./switch.js";

/** Gives nothing where only the engine can tell: for another kind of backend, or a compressed or damaged checkpoint. */
export async function readCheckpoint(project: Project, stack: string): Promise<Checkpoint | undefined> {
  const path = checkpointPath(project, stack);
  if (path === undefined || COMPRESSED.some((suffix) => existsSync(path + suffix))) return undefined;
  if (!existsSync(path)) return project.selfContained ? { holdsSecrets: false } : undefined;
  return readFile(path, "utf8").then(parseCheckpoint, () => undefined);
}

/** Creates an empty stack, as `pulumi stack init` would, if the backend is ours alone. Says whether it did. */
export function createStackFile(project: Project, stack: string): boolean {
  const path = checkpointPath(project, stack);
  if (path === undefined || !project.selfContained) return false;
  mkdirSync(dirname(path), { recursive: true });
  writeOnce(join(path, "..", "..", "..", "meta.yaml"), "version: 1\n");
  const checkpoint = { stack: `organization/${project.name}/${stack}` };
  writeOnce(path, JSON.stringify({ version: CHECKPOINT_VERSION, checkpoint }));
  return true;
}

/** A killed engine leaves its lock behind, and in a project that we made the user cannot easily `pulumi cancel`. */
export function releaseDeadLocks(project: Project, stack: string): void {
  const backend = backendFolder(project);
  if (backend === undefined || !project.embedded) return;
  const folder = join(backend, "locks", "organization", project.name, stack);
  try {
    for (const file of readdirSync(folder).filter((name) => name.endsWith(".json"))) {
      const lock = JSON.parse(readFileSync(join(folder, file), "utf8"));
      if (lock.hostname === hostname() && !isRunning(lock.pid)) rmSync(join(folder, file));
    }
  } catch {
    // There is no lock, or one that we cannot judge, which the engine then reports.
  }
}

/**
 * The engine's environment for not saving the state at each step, which takes quadratic time on all but a service.
 * After a kill, the journals tell what it missed, so this is only for a project that holds nothing but our resources.
 */
export function skipCheckpoints(project: Project): Record<string, string> {
  return project.embedded && shortcutsAllowed() && !isService(project.backend)
    ? { PULUMI_SKIP_CHECKPOINTS: "true" }
    : {};
}

/** The folder of the backend's own files, if it is a local one that we may look into. */
function backendFolder({ backend, folder }: Project): string | undefined {
  const path = backendPath(backend);
  if (path === undefined || !shortcutsAllowed()) return undefined;
  return resolve(folder, expandHome(path, localAccount().home), ".pulumi");
}

export function checkpointPath(project: Project, stack: string): string | undefined {
  const backend = backendFolder(project);
  return backend && !stack.includes("/") ? join(backend, "stacks", project.name, `${stack}.json`) : undefined;
}

function isRunning(pid: number): boolean {
  try {
    // A process that has died may not have been reaped yet.
    const status = `/proc/${pid}/status`;
    return process.kill(pid, 0) && !(existsSync(status) && /^State:\s+Z/m.test(readFileSync(status, "utf8")));
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}
