import { resolveLocal } from "../../common/index.js";
import { newRunId } from "../../host/index.js";
import { pathsOfEntry } from "../../plan/index.js";
import type { DesiredEntry } from "../../plan/types.js";
import type { Provenance } from "../../render/types.js";
import { renderScopeOf, thisMachine } from "./machine.js";
import { checkDeletable, findStrays } from "./strays.js";
import type { LocalRequest, LocalResult } from "./types.js";

/** Makes the output folder hold the rendered files, through the same transactions as a deployment. */
export async function writeFiles(
  provenance: Provenance,
  { clear, obey, noBackup, dryRun, journal, log }: LocalRequest,
): Promise<LocalResult> {
  const { output, sources } = provenance;
  const { files, services } = provenance.declaration;
  for (const { source, path } of sources) log("debug", `${source} -> ${path}`);
  const outcome = await thisMachine(journal).write({
    run: newRunId(),
    scope: renderScopeOf(output),
    files: files.map((file) => withObeyedSettings(file, obey)),
    services,
    remove: clear ? listRemovals(provenance, clear, journal) : [],
    noBackup,
    dryRun,
  });
  return { output, outcome };
}

function withObeyedSettings(entry: DesiredEntry, obey: LocalRequest["obey"]): DesiredEntry {
  return {
    ...entry,
    ...(!obey.mode && { mode: undefined }),
    ...(!obey.owner && { owner: undefined, group: undefined, loginGroup: undefined }),
    ...(!obey.symlink && { symlink: undefined }),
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
      ...declaration.files.filter(({ kind }) => kind !== "folder").flatMap(pathsOfEntry),
      ...ours.flatMap((path) => (path ? resolveLocal(".", path) : [])),
    ],
    folders: declaration.files.filter(({ kind }) => kind === "folder").map(({ path }) => path),
    exclude,
    inputs: [...inputs, ...sources.map(({ source }) => source)],
  });
}
