import { statSync } from "node:fs";
import { join } from "node:path";
import { ExitCode, resolveLocal, TmplError } from "../../common/index.js";
import { describeSystemError, isFile } from "../../config/index.js";
import { newRunId } from "../../host/index.js";
import type { Outcome } from "../../host/types.js";
import { contentFromSource, formatMode } from "../../plan/index.js";
import type { DesiredFile } from "../../plan/types.js";
import { renderScopeOf, thisMachine } from "./machine.js";
import { listFolder } from "./strays.js";
import type { LocalRequest } from "./types.js";

export async function undoLastRender(output: string, { dryRun, journal, log }: LocalRequest): Promise<Outcome> {
  const [host, scope] = [thisMachine(journal), renderScopeOf(output)];
  const last = (await host.history(scope)).find(({ kind, status }) => kind === "render" && status === "applied");
  if (!last) throw new TmplError(ExitCode.general, `${output}: the journal has no render into this folder to revert.`);
  log("info", `Reverting the render of ${last.time}`);
  return host.rollback({ run: newRunId(), scope, dryRun, undo: [last.id] });
}

export async function copyBack(
  backup: string,
  output: string,
  { dryRun, noBackup, journal }: LocalRequest,
): Promise<Outcome> {
  const folder = resolveLocal(".", backup);
  const files = await readBackup(folder, output);
  if (files.length === 0) throw new TmplError(ExitCode.usage, `${folder}: there is no file here to restore.`);
  return thisMachine(journal).write({
    run: newRunId(),
    scope: renderScopeOf(output),
    files,
    services: {},
    dryRun,
    noBackup,
  });
}

async function readBackup(folder: string, output: string): Promise<DesiredFile[]> {
  const files: DesiredFile[] = [];
  for (const item of listFolder(folder)) {
    const [source, path] = [join(folder, item.name), join(output, item.name)];
    if (item.isDirectory()) files.push(...(await readBackup(source, path)));
    else if (isFile(source, ExitCode.write)) {
      const content = await contentFromSource(source).catch((error) => {
        throw new TmplError(ExitCode.write, `${source}: cannot be read: ${describeSystemError(error)}.`);
      });
      files.push({ path, content, mode: formatMode(statSync(source).mode & 0o777) });
    }
  }
  return files;
}
