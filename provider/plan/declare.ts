// Plans a declared path of each kind, on its own.

import { ExitCode, expandHome } from "../common/index.js";
import { attributesFor, chownFor, declaresGroup, folderFor, ownershipFor, secrecyWarnings } from "./attributes.js";
import { sameEntry } from "./entry.js";
import { dangerInPlace } from "./exposure.js";
import { describe, pathError, requireKnown } from "./messages.js";
import type { Observation, Ownership, PlanContext, Version } from "./model.js";
import { followsLink, isOurs, settingsOf, type Wanted } from "./settle.js";
import type {
  Content,
  DesiredAbsence,
  DesiredEntry,
  DesiredFile,
  DesiredFolder,
  DesiredLink,
  FileSettings,
} from "./types.js";

/** A desired file. A preview needs no more of its content than the digest and the size. */
export interface DeclaredFile extends FileSettings {
  kind?: undefined;
  path: string;
  content: Content | Pick<Content, "sha256" | "size">;
}

export type DeclaredEntry = DeclaredFile | Exclude<DesiredEntry, DesiredFile>;

const moveIt = "Move it away, or choose another path.";

/** The place that an entry is about: its path, or where the link there leads. */
export function destinationOf(entry: DeclaredEntry, { inspection }: PlanContext): Observation {
  const seen = inspection.at(entry.path);
  return (followsLink(entry) && !isOurs(seen, "link") && inspection.behind(entry.path)) || seen;
}

/** What an entry wants of its path. Throws if what is there stands in the way. */
export function wantedBy(entry: DeclaredEntry, seen: Observation, context: PlanContext): Wanted {
  requireKnown(seen, entry.path, context);
  const declared = { path: entry.path, settings: settingsOf(entry) };
  switch (entry.kind) {
    case "folder":
      return { ...declared, ...wantFolder(entry, seen, context) };
    case "link":
      return { ...declared, ...wantLink(entry, seen, context) };
    case "absent":
      return { ...declared, ...wantAbsence(entry, seen, context) };
    default:
      return { ...declared, sha256: entry.content.sha256, ...wantFile(entry, seen, context) };
  }
}

/** What a file's `symlink` wants. */
export function wantedBySymlink(file: DeclaredFile, link: string, seen: Observation, context: PlanContext): Wanted {
  requireLinkable(link, seen, false, moveIt, context);
  const settings = settingsOf({ service: file.service, onDrift: file.onDrift, retain: file.retain });
  const target = expandHome(file.path, context.inspection.home);
  return { path: link, linkTo: file.path, settings, target: { kind: "link", target } };
}

type Want = Pick<Wanted, "target" | "how">;

function wantFile(file: DeclaredFile, seen: Observation, context: PlanContext): Want {
  const { path, content } = file;
  const { actual } = seen;
  if (actual.kind === "special" || (actual.kind === "folder" && !isOurs(seen, "folder"))) {
    throw pathError(context.host, path, `it is ${describe(actual)}, not a file. ${moveIt}`);
  }
  if (actual.kind === "link" && file.onLink !== "replace" && !isOurs(seen, "link")) {
    const remedy = "Set on_link to follow, to write to what it points at, or to replace.";
    throw pathError(context.host, path, `it is a symbolic link. ${remedy}`);
  }
  if (file.createOnly && actual.kind === "file") return { target: undefined };

  const attributes = attributesFor(file, seen, context);
  const target: Version = { kind: "file", sha256: content.sha256, size: content.size, ...attributes };
  if (file.secret) target.secret = true;
  const danger = file.inPlace && !sameEntry(actual, target) && dangerInPlace(seen, target, context.inspection);
  if (danger) throw pathError(context.host, path, danger);
  const how = {
    warnings: secrecyWarnings(file, seen, target),
    anyMode: file.mode === undefined && !file.secret && (attributes.mode & 0o111) === 0,
    content: "kind" in content ? content : undefined,
    chown: chownFor(file, attributes, seen),
    inPlace: file.inPlace,
    validate: file.validate,
  };
  return { target, how };
}

function wantFolder(folder: DesiredFolder, seen: Observation, context: PlanContext): Want {
  const { actual } = seen;
  const isFollowed = !seen.isBehind && seen.location !== context.inspection.at(folder.path).location;
  if (isFollowed && folder.purge) {
    throw pathError(
      context.host,
      folder.path,
      "it is a symbolic link, which purge does not follow. Declare the real path.",
    );
  }
  if (actual.kind !== "absent" && actual.kind !== "folder" && (isFollowed || !isOurs(seen, "file", "link"))) {
    throw pathError(context.host, folder.path, `it is ${describe(actual)}, not a folder. ${moveIt}`);
  }
  const target = folderFor(folder, seen, context);
  const chown = actual.kind === "folder" || declaresOwner(folder) ? `${target.uid}:${target.gid}` : undefined;
  return { target, how: { chown, anyMode: folder.mode === undefined } };
}

function wantLink(link: DesiredLink, seen: Observation, context: PlanContext): Want {
  requireLinkable(link.path, seen, link.replace === true, "Set replace to let the link displace a file.", context);
  const target = { kind: "link", target: link.to } as const;
  if (!declaresOwner(link)) return { target };
  const existing =
    seen.actual.kind === "link" && seen.actual.uid !== undefined ? (seen.actual as Ownership) : undefined;
  const ownership = ownershipFor(link, existing, seen, context);
  return { target: { ...target, ...ownership }, how: { chown: `${ownership.uid}:${ownership.gid}` } };
}

function wantAbsence({ path }: DesiredAbsence, { actual }: Observation, { host }: PlanContext): Want {
  if (actual.kind !== "special") return { target: { kind: "absent" } };
  throw pathError(host, path, `it is ${describe(actual)}, which the journal cannot keep. Remove it by hand.`);
}

function requireLinkable(
  path: string,
  seen: Observation,
  mayReplace: boolean,
  remedy: string,
  context: PlanContext,
): void {
  requireKnown(seen, path, context);
  const { actual } = seen;
  if (["absent", "link"].includes(actual.kind) || isOurs(seen, "file", "folder")) return;
  if (mayReplace && actual.kind === "file") return;
  const message = `cannot make the link, as ${describe(actual)} is there. ${actual.kind === "file" ? remedy : moveIt}`;
  throw pathError(context.host, path, message, ExitCode.metadata);
}

function declaresOwner(settings: FileSettings): boolean {
  return settings.owner !== undefined || declaresGroup(settings);
}
