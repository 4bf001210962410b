// A refresh: what a resource's state should say now.
import { isDeepStrictEqual } from "node:util";
import { groupBy, plainJson } from "../common/index.js";
import { isSettled } from "../host/index.js";
import type { Host, OwnedFile } from "../host/types.js";
import type { DeclaredEntry } from "../plan/index.js";
import { formatMode } from "../plan/index.js";
import type { Change, Claim, PathState, Service } from "../plan/types.js";
import { sealContent, storeText } from "./content.js";
import { sealConnection } from "./inputs.js";
import type { InputFile, Inputs, Outputs, StoredFile } from "./state.js";
import { versionFor } from "./state.js";
import { seal, sealStrings } from "./wire.js";

export type Refreshed = { kind: "unchanged" } | { kind: "gone" } | { kind: "changed"; inputs: Inputs };

const WORLD_READABLE = 0o004;
/** How many of a purged folder's strays a refresh names. */
const MOST_STRAYS = 100;

/**
 * What a resource is now. The journal says which files it has, and how they were declared, since a rollback changes
 * both. The files themselves say what has drifted.
 */
export async function observe(host: Host, claim: Claim, state: Outputs): Promise<Refreshed> {
  const first = await host.survey({ owner: claim, files: Object.entries(state.files).map(expected) });
  if (
    first.owned.length === 0 &&
    !first.unfinished &&
    (state.path !== undefined || Object.keys(state.files).length > 0)
  ) {
    return { kind: "gone" };
  }
  const recorded = Object.fromEntries(first.owned.map((file) => [file.path, storedFileOf(file)]));
  const services = servicesOf(first.owned, state);
  const asStored = isDeepStrictEqual(plainJson([recorded, services]), [state.files, state.services ?? {}]);
  if (asStored && isSettled(first)) return { kind: "unchanged" };

  const survey = await host.survey({ owner: claim, files: Object.entries(recorded).map(expected), allTexts: true });
  const rows = new Map(survey.changes.map((change) => [change.path, change]));
  const blocked = new Set(survey.problems.map(({ path }) => path));
  const strays = groupBy(survey.changes, ({ partOf }) => partOf);
  const files = Object.entries(recorded).map(([path, file]) => {
    const found = actualFile(file, rows.get(path));
    const drift = file.kind
      ? entryDriftOf(file, rows.get(path), strays.get(path))
      : driftOf(file, rows.get(path), rows.get(file.symlink ?? ""), blocked.has(path));
    const validate = file.validate === state.files[path]?.validate ? file.validate : seal(file.validate);
    return [path, { ...found, validate, drift: drift ?? (survey.unfinished ? "interrupted" : undefined) }];
  });
  const { stack, path } = state;
  const inputs = {
    version: versionFor(Object.values(recorded)),
    stack,
    host: state.host,
    path,
    connection: sealConnection(state.connection),
    files: Object.fromEntries(files),
    services: Object.keys(services).length === 0 ? undefined : sealNewCommands(services, state),
  };
  return { kind: "changed", inputs: plainJson(inputs) };
}

export function storedFileOf({ settings, sha256 }: OwnedFile): StoredFile {
  return { ...settings, sha256 };
}

function expected([path, { sha256, drift: _drift, ...settings }]: [string, StoredFile]): DeclaredEntry {
  return { ...settings, path, content: settings.kind ? undefined : { sha256, size: 0 } } as DeclaredEntry;
}

function servicesOf(owned: OwnedFile[], state: Outputs): Record<string, Service> {
  if (owned.length === 0) return state.services ?? {};
  return Object.fromEntries(
    owned.flatMap(({ settings, service }) => (settings.service && service ? [[settings.service, service]] : [])),
  );
}

/** The engine hides again what was secret in the state. Of a command that only the journal has, we cannot tell. */
function sealNewCommands(services: Record<string, Service>, state: Outputs): Record<string, Service> {
  const stored = new Set(Object.values(state.services ?? {}).flatMap((service) => Object.values(service)));
  return sealStrings(services, (command) => !stored.has(command));
}

function actualFile(file: StoredFile, row: Change | undefined): InputFile {
  const found: InputFile = { ...file };
  let hidden = file.secret === true || row?.secret === true;
  if (row?.before.kind === "file" && row.after.kind === "file") {
    const { before, after } = row;
    if (!file.createOnly) found.sha256 = before.sha256;
    if (before.text !== undefined && found.sha256 === before.sha256) found.text = storeText(before.text);
    Object.assign(found, differing(before, after));
    // Someone may have typed a password into a private file. What any user of the host can read is no secret.
    hidden ||= found.sha256 !== file.sha256 && (before.mode & WORLD_READABLE) === 0;
  }
  if (row?.before.kind === "link" && file.kind === "link") found.to = row.before.target;
  if (row?.before.kind === "folder" && row.after.kind === "folder")
    Object.assign(found, differing(row.before, row.after));
  return hidden ? sealContent(found) : found;
}

type Attributes = Pick<Extract<PathState, { kind: "folder" }>, "owner" | "group" | "mode">;

/** Those of the actual attributes that are not as they should be. */
function differing(actual: Attributes, wanted: Attributes): Pick<StoredFile, keyof Attributes> {
  return {
    ...(actual.owner !== wanted.owner && { owner: actual.owner }),
    ...(actual.group !== wanted.group && { group: actual.group }),
    ...(actual.mode !== wanted.mode && { mode: formatMode(actual.mode) }),
  };
}

/** Of a folder, a link or an absence. It has no row if something is in its way. */
function entryDriftOf({ kind }: StoredFile, row: Change | undefined, strays: Change[] = []): string | undefined {
  if (row?.action === "none") {
    const paths = strays.filter(({ action }) => action === "remove").map(({ path }) => path);
    const more = paths.length > MOST_STRAYS ? ` and ${paths.length - MOST_STRAYS} more` : "";
    return paths.length === 0 ? undefined : `holds ${paths.slice(0, MOST_STRAYS).join(", ")}${more}`;
  }
  if (kind === "absent") return "present";
  if (row?.before.kind === "absent") return "deleted";
  return row?.before.kind === kind ? "changed" : `no longer a ${kind}, or something is in the way`;
}

function driftOf(file: StoredFile, row?: Change, link?: Change, blocked = false): string | undefined {
  if (row?.before.kind === "absent") return "deleted";
  if (row?.before.kind !== "file") return "no longer a file";
  if (row.before.sha256 !== file.sha256 && !file.createOnly) return "edited";
  if (row.action !== "none" || blocked) return "owner or mode changed";
  return link === undefined || link.action === "none" ? undefined : "link changed";
}
