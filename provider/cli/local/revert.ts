import { statSync } from "node:fs";
import { join } from "node:path";
import { isFile, resolveLocal } from "../../config/paths.js";
import { describeSystemError } from "../../config/text.js";
import { ExitCode, TmplError } from "../../errors.js";
import { newRunId } from "../../host/index.js";
import { contentFromSource } from "../../plan/content.js";
import { formatMode } from "../../plan/mode.js";
import type { DesiredFile } from "../../plan/types.js";
import type { RenderFlags } from "../render.js";
import { scopeOf, thisMachine } from "./machine.js";
import type { Report } from "./report.js";
import { listFolder } from "./strays.js";

/** Undoes the last render into a folder or, given a backup folder, copies its files back. */
export async function revert(output: string, flags: RenderFlags, report: Report): Promise<void> {
  const host = thisMachine();
  const request = { run: newRunId(), scope: scopeOf(output), dryRun: flags.dryRun };
  if (typeof flags.revert === "string") {
    const backup = resolveLocal(".", flags.revert);
    const files = await readBackup(backup, output);
    if (files.length === 0) throw new TmplError(ExitCode.usage, `${backup}: there is no file here to restore.`);
    return report.outcome(output, await host.write({ ...request, files, services: {}, noBackup: !flags.backup }));
  }
  const last = (await host.history(request.scope)).find(
    ({ kind, status }) => kind === "render" && status === "applied",
  );
  if (!last) throw new TmplError(ExitCode.general, `${output}: the journal has no render into this folder to revert.`);
  report.log("info", `Reverting the render of ${last.time}`);
  report.outcome(output, await host.rollback({ ...request, undo: [last.id] }));
}

async function readBackup(folder: string, output: string): Promise<DesiredFile[]> {
  const files: DesiredFile[] = [];
  for (const item of listFolder(folder)) {
    const [source, path] = [join(folder, item.name), join(output, item.name)];
    if (item.isDirectory()) files.push(...(await readBackup(source, path)));
    else if (isFile(source)) {
      const content = await contentFromSource(source).catch((error) => {
        throw new TmplError(ExitCode.write, `${source}: cannot be read: ${describeSystemError(error)}.`);
      });
      files.push({ path, content, mode: formatMode(statSync(source).mode & 0o777) });
    }
  }
  return files;
}
