import { existsSync, lstatSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { ExitCode, isForeign, parentsOf, TmplError } from "../common/index.js";
import { readText } from "./project-files.js";

/** What the provider's process looks for in every folder from the project's upwards, before it comes to our copy. */
const PACKAGES = ["pulumi-tmpl", "@pulumi/pulumi"];
const WRITABLE_BY_ALL = 0o002;

/**
 * Refuses code that another user has left in the provider's way, in a folder such as /tmp that all may write to.
 * Those who may write to the repository itself are trusted, since its templates can run commands.
 */
export function refusePlantedPackages(folder: string): void {
  if (!existsSync(folder)) return;
  const real = realpathSync(folder);
  for (const above of [real, ...parentsOf(real)]) {
    const [modules, manifest] = [join(above, "node_modules"), join(above, "package.json")];
    if (isPlanted(modules) && PACKAGES.some((name) => existsSync(join(modules, name)))) throw refusal(modules);
    // A package can import itself by its name.
    if (isPlanted(manifest) && readText(manifest).includes("exports")) throw refusal(manifest);
  }
}

/** An embedded project's folder holds the engine's plugins and the passphrase. */
export function refusePlantedProject(folder: string): void {
  if (isPlanted(folder)) throw refusal(folder);
}

function isPlanted(path: string): boolean {
  const status = lstatSync(path, { throwIfNoEntry: false });
  return status !== undefined && isForeign(status) && (statSync(dirname(path)).mode & WRITABLE_BY_ALL) !== 0;
}

function refusal(path: string): TmplError {
  const remedy = `Remove it, or keep the project outside ${dirname(path)}, where anyone may write.`;
  return new TmplError(
    ExitCode.engine,
    `${path} belongs to another user, and Pulumi would run code from it. ${remedy}`,
  );
}
