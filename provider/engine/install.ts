import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ExitCode, TmplError } from "../common/index.js";

export const PACKAGE_FOLDER = join(__dirname, "..", "..");
const INSTALLER = join(PACKAGE_FOLDER, "scripts", "install-engine");

/** Whether the user agrees that Pulumi be installed in this folder. */
export type MayInstall = (folder: string) => Promise<boolean>;

let installed: string | undefined;

/** What the user types to start the engine, which may be on no PATH but ours. */
export function engineCommand(): string {
  return installed === undefined ? "pulumi" : join(installed, "pulumi");
}

/** Puts an engine on this process's PATH: the user's, the one that we installed earlier, or a new one if they agree. */
export async function requireEngine(mayInstall: MayInstall): Promise<void> {
  const folders = (process.env.PATH ?? "").split(delimiter);
  if (folders.some((folder) => folder !== "" && existsSync(join(folder, "pulumi")))) return;

  const { execa } = await import("execa");
  let { stdout: folder, failed } = await execa("sh", [INSTALLER, "--find"], { reject: false });
  if (failed) {
    const advice = `Install Pulumi (https://www.pulumi.com/docs/install/), or run: sh ${INSTALLER}`;
    const cache = await execa("sh", [INSTALLER, "--cache"], { reject: false });
    if (cache.failed) throw new TmplError(ExitCode.engine, `Pulumi is not on the PATH.\n${cache.stderr}`);
    const agreed = await mayInstall(cache.stdout);
    if (!agreed) throw new TmplError(ExitCode.engine, `This command needs Pulumi, which is not on the PATH. ${advice}`);
    ({ stdout: folder, failed } = await execa("sh", [INSTALLER], { stderr: "inherit", reject: false }));
    if (failed) throw new TmplError(ExitCode.engine, `Pulumi could not be installed. ${advice}`);
  }
  installed = folder.split("\n").at(-1);
  process.env.PATH = [installed, ...folders].join(delimiter);
}
