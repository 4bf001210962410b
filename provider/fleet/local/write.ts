import { join, relative } from "node:path";
import { resolveLocal } from "../../common/index.js";
import { newRunId } from "../../host/index.js";
import { pathsOfEntry } from "../../plan/index.js";
import type { DesiredEntry } from "../../plan/types.js";
import type { Provenance } from "../../render/types.js";
import { type IsExcluded, readExclusions } from "./exclusions.js";
import { renderScopeOf, thisMachine } from "./machine.js";
import { checkDeletable, findStrays, realPathOf } from "./strays.js";
import type { LocalRequest, LocalResult } from "./types.js";

/** Makes the output folder hold the rendered files, through the same transactions as a deployment. */
export async function writeFiles(
  provenance: Provenance,
  { clear, exclude = [], obey, noBackup, dryRun, journal, log }: LocalRequest,
): Promise<LocalResult> {
  const { output, sources } = provenance;
  const { files, services } = provenance.declaration;
  for (const { source, path } of sources) log("debug", `${source} -> ${path}`);
  const isExcluded = readExclusions(exclude, [output, realPathOf(output)]);
  const isSpared = ({ path, kind }: DesiredEntry): boolean =>
    path.startsWith(join(output, "/")) && isExcluded(relative(output, path), kind === "folder");
  const spared = new Set(exclude.length > 0 ? files.filter(isSpared) : []);
  for (const { path } of spared) log("info", `${path} is left alone, because of --exclude.`);
  const outcome = await thisMachine(journal).write({
    run: newRunId(),
    scope: renderScopeOf(output),
    files: files.flatMap((file) => (spared.has(file) ? [] : withObeyedSettings(keeping(spared, file), obey))),
    services,
    remove: clear ? listRemovals(provenance, clear, isExcluded, journal) : [],
    noBackup,
    dryRun,
  });
  return { output, outcome };
}

/** A purge must not take what is excluded for undeclared. */
function keeping(spared: Set<DesiredEntry>, entry: DesiredEntry): DesiredEntry {
  if (entry.kind !== "folder" || !entry.purge) return entry;
  const inside = [...spared].filter(({ path }) => path.startsWith(`${entry.path}/`));
  const patterns = inside.map(({ path }) => relative(entry.path, path).replace(/[[\]\\]/g, "?"));
  return patterns.length === 0 ? entry : { ...entry, keep: [...(entry.keep ?? []), ...patterns] };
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
  { output, declaration, sources, inputs, passedOver }: Provenance,
  { keep }: Required<LocalRequest>["clear"],
  isExcluded: IsExcluded,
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
      ...passedOver,
      ...ours.flatMap((path) => (path ? resolveLocal(".", path) : [])),
    ],
    folders: declaration.files.filter(({ kind }) => kind === "folder").map(({ path }) => path),
    isExcluded,
    inputs: [...inputs, ...sources.map(({ source }) => source)],
  });
}
