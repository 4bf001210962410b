import { resolveLocal } from "../../common/index.js";
import type { Configuration } from "../../config/index.js";
import { newRunId } from "../../host/index.js";
import type { DesiredFile } from "../../plan/types.js";
import type { Declaration } from "../../render/types.js";
import { renderScopeOf, thisMachine } from "./machine.js";
import { checkDeletable, findStrays } from "./strays.js";
import type { LocalRequest, LocalResult } from "./types.js";

/** Makes the output folder hold the rendered files, through the same transactions as a deployment. */
export async function writeFiles(
  { files, services }: Declaration<DesiredFile>,
  configuration: Configuration,
  { clear, obey, noBackup, dryRun, journal, log }: LocalRequest,
): Promise<LocalResult> {
  const { output, mappings } = configuration;
  for (const { source, path } of mappings) log("debug", `${source} -> ${path}`);
  const removals = clear ? listRemovals(configuration, clear, journal) : [];
  const outcome = await thisMachine(journal).write({
    run: newRunId(),
    scope: renderScopeOf(output),
    files: files.map((file) => withObeyedSettings(file, obey)),
    services,
    remove: removals,
    noBackup,
    dryRun,
  });
  return { output, outcome, removals };
}

function withObeyedSettings(file: DesiredFile, obey: LocalRequest["obey"]): DesiredFile {
  const { mode, owner, group, loginGroup, symlink, ...rest } = file;
  return {
    ...rest,
    ...(obey.mode && { mode }),
    ...(obey.owner && { owner, group, loginGroup }),
    ...(obey.symlink && { symlink }),
  };
}

function listRemovals(
  { output, file, libraries, mappings }: Configuration,
  { exclude, keep }: Required<LocalRequest>["clear"],
  journal: string | undefined,
): string[] {
  checkDeletable(output);
  const ours = [
    journal,
    process.env.PULUMI_TMPL_JOURNAL,
    "~/.local/state/pulumi-tmpl",
    "/var/lib/pulumi-tmpl",
    ...keep,
  ];
  return findStrays({
    output,
    keep: [
      ...mappings.flatMap(({ path, symlink }) => (symlink ? [path, symlink] : path)),
      ...ours.flatMap((path) => (path ? resolveLocal(".", path) : [])),
    ],
    exclude,
    inputs: [file, ...libraries, ...mappings.map(({ source }) => source)],
  });
}
