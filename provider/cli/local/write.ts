import type { Configuration } from "../../config/configuration.js";
import { resolveLocal } from "../../config/paths.js";
import { newRunId } from "../../host/index.js";
import type { DesiredFile } from "../../plan/types.js";
import type { Declaration } from "../../render/types.js";
import type { RenderFlags } from "../render.js";
import { scopeOf, thisMachine } from "./machine.js";
import type { Report } from "./report.js";
import { checkDeletable, findStrays } from "./strays.js";

/** Makes the output folder hold the rendered files, through the same transactions as a deployment. */
export async function writeFiles(
  { files, services }: Declaration<DesiredFile>,
  configuration: Configuration,
  flags: RenderFlags,
  report: Report,
): Promise<void> {
  const { output, mappings } = configuration;
  for (const { source, path } of mappings) report.log("debug", `${source} -> ${path}`);
  const remove = flags.delete ? listRemovals(configuration, flags) : [];
  const outcome = await thisMachine().write({
    run: newRunId(),
    scope: scopeOf(output),
    files: files.map((file) => withoutSkippedSteps(file, flags)),
    services,
    remove,
    noBackup: !flags.backup,
    dryRun: flags.dryRun,
  });
  report.outcome(output, outcome, remove);
}

function withoutSkippedSteps(file: DesiredFile, { chmod, chown, symlinks }: RenderFlags): DesiredFile {
  const { mode, owner, group, loginGroup, symlink, ...rest } = file;
  return { ...rest, ...(chmod && { mode }), ...(chown && { owner, group, loginGroup }), ...(symlinks && { symlink }) };
}

function listRemovals({ output, file, libraries, mappings }: Configuration, flags: RenderFlags): string[] {
  checkDeletable(output);
  const ours = [process.env.PULUMI_TMPL_JOURNAL, "~/.local/state/pulumi-tmpl", "/var/lib/pulumi-tmpl", flags.logFile];
  return findStrays({
    output,
    keep: [
      ...mappings.flatMap(({ path, symlink }) => (symlink ? [path, symlink] : path)),
      ...ours.flatMap((path) => (path ? resolveLocal(".", path) : [])),
    ],
    exclude: flags.exclude ?? [],
    inputs: [file, ...libraries, ...mappings.map(({ source }) => source)],
  });
}
