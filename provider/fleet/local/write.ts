import { resolveLocal } from "../../common/index.js";
import { newRunId } from "../../host/index.js";
import type { DesiredFile } from "../../plan/types.js";
import type { Provenance } from "../../render/types.js";
import { onlyFiles } from "../../site/index.js";
import { renderScopeOf, thisMachine } from "./machine.js";
import { checkDeletable, findStrays } from "./strays.js";
import type { LocalRequest, LocalResult } from "./types.js";

/** Makes the output folder hold the rendered files, through the same transactions as a deployment. */
export async function writeFiles(
  provenance: Provenance,
  { clear, obey, noBackup, dryRun, journal, log }: LocalRequest,
): Promise<LocalResult> {
  const { output, sources } = provenance;
  const { files, services } = onlyFiles(provenance.declaration);
  for (const { source, path } of sources) log("debug", `${source} -> ${path}`);
  const removals = clear ? listRemovals(provenance, clear, journal) : [];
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
  { output, declaration, sources, inputs }: Provenance,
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
      ...declaration.files.flatMap((entry) =>
        !entry.kind && entry.symlink ? [entry.path, entry.symlink] : entry.path,
      ),
      ...ours.flatMap((path) => (path ? resolveLocal(".", path) : [])),
    ],
    exclude,
    inputs: [...inputs, ...sources.map(({ source }) => source)],
  });
}
