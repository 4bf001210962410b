// Plans the paths that are declared.

import { ExitCode, expandHome, type TmplError } from "../common/index.js";
import { attributesFor, chownFor, differInDeclared, secrecyWarnings } from "./attributes.js";
import { dangerInPlace } from "./exposure.js";
import type { Observation, PathRecord, PlanContext, Step, Version } from "./model.js";
import { type Decision, describe, makeStep, pathError, requireKnown, sameContent, sameEntry } from "./step.js";
import type { Claim, Content, FileSettings, Service } from "./types.js";

/** A desired file. A preview needs no more of its content than the digest and the size. */
export interface DeclaredFile extends FileSettings {
  path: string;
  content: Content | Pick<Content, "sha256" | "size">;
}

/** Who declares a file. */
export interface Declarer {
  /** Absent for `render`. */
  claim?: Claim;
  services: Record<string, Service>;
}

const settingNames = [
  ...["owner", "group", "loginGroup", "mode", "executable", "symlink", "validate"],
  ...["inPlace", "createOnly", "onDrift", "onLink", "secret", "service", "retain"],
] as (keyof FileSettings)[];

/** The place that a file is written to: its path, or where the link there leads. */
export function destinationOf(file: DeclaredFile, { inspection }: PlanContext): Observation {
  const seen = inspection.at(file.path);
  return (file.onLink === "follow" && !isOurs(seen, "link") && inspection.behind(file.path)) || seen;
}

/** Decides how a path becomes the declared file. */
export function planFile(file: DeclaredFile, seen: Observation, declarer: Declarer, context: PlanContext): Step {
  const { path, content } = file;
  const { actual } = seen;
  requireKnown(seen, path, context);
  if (actual.kind === "folder" || actual.kind === "special") {
    throw pathError(context.host, path, `it is ${describe(actual)}, not a file. Move it away, or choose another path.`);
  }
  if (actual.kind === "link" && file.onLink !== "replace" && !isOurs(seen, "link")) {
    const remedy = "Set on_link to follow, to write to what it points at, or to replace.";
    throw pathError(context.host, path, `it is a symbolic link. ${remedy}`);
  }

  const declared = { path, settings: settingsOf(file), sha256: content.sha256 };
  if (file.createOnly && actual.kind === "file") return settle(file, seen, declared, undefined, declarer, context);
  const attributes = attributesFor(file, seen, context);
  const target: Version = { kind: "file", sha256: content.sha256, size: content.size, ...attributes };
  if (file.secret) target.secret = true;
  const danger = file.inPlace && !sameEntry(actual, target) && dangerInPlace(seen, target, context.inspection);
  if (danger) throw pathError(context.host, path, danger);
  return settle(file, seen, declared, target, declarer, context, {
    warnings: secrecyWarnings(file, seen, target),
    anyMode: file.mode === undefined && !file.secret && (attributes.mode & 0o111) === 0,
    content: "kind" in content ? content : undefined,
    chown: chownFor(file, attributes, seen),
    inPlace: file.inPlace,
    validate: file.validate,
  });
}

/** Decides how the path `link` becomes a link to a file. */
export function planLink(file: DeclaredFile, link: string, declarer: Declarer, context: PlanContext): Step {
  const seen = context.inspection.at(link);
  requireKnown(seen, link, context);
  if (seen.actual.kind !== "absent" && seen.actual.kind !== "link" && !isOurs(seen, "file")) {
    const message = `cannot make the link, as ${describe(seen.actual)} is there. Move it away, or choose another path.`;
    throw pathError(context.host, link, message, ExitCode.metadata);
  }
  const target = expandHome(file.path, context.inspection.home);
  const settings = settingsOf({ service: file.service, onDrift: file.onDrift, retain: file.retain });
  return settle(file, seen, { path: link, linkTo: file.path, settings }, { kind: "link", target }, declarer, context);
}

/** What files and links share: drift, takeover, and the new record. No `target` leaves the path alone. */
function settle(
  file: DeclaredFile,
  seen: Observation,
  declared: Pick<PathRecord, "path" | "linkTo" | "settings" | "sha256">,
  target: Version | undefined,
  { claim, services }: Declarer,
  context: PlanContext,
  how: Partial<Decision> = {},
): Step {
  const { actual } = seen;
  // To a stack, what `render` wrote is a file like any other.
  const known = claim && !seen.record?.owner ? undefined : seen.record;
  const drift = target !== undefined && hasDrifted(seen, known);
  const first = target !== undefined && known?.written === undefined;
  const service =
    file.service !== undefined && Object.hasOwn(services, file.service) ? services[file.service] : undefined;
  const step = makeStep(
    {
      ...how,
      path: declared.path,
      seen,
      target,
      service,
      serviceName: file.service,
      secret: declared.settings.secret,
      drift,
      takeover: first && actual.kind !== "absent",
      precious: first || !(known?.written && sameContent(actual, known.written)),
    },
    context,
  );
  if (drift && step.target && file.onDrift === "fail" && actual.kind !== "absent")
    throw editedByHand(context.host, declared.path);
  if (!claim && known?.owner) {
    if (step.target) step.change.warnings.push(`The stack ${known.owner.stack} owns it, and will see this as drift.`);
    return { ...step, record: known };
  }
  const original = first ? (step.backup ?? actual) : known?.original;
  const written = target ?? known?.written;
  return {
    ...step,
    record: { ...declared, owner: claim, run: context.run, service, written, original, inherited: known?.inherited },
  };
}

/** The refusal of `on_drift: fail`. */
export function editedByHand(host: string, path: string): TmplError {
  const remedy = "Put the edit in the source or undo it, or set on_drift to overwrite.";
  return pathError(host, path, `it was edited by hand since we wrote it. ${remedy}`);
}

/** Whether a path is not as we left it. Only declared attributes count, since a file keeps the others as its own. */
export function hasDrifted({ actual }: Observation, record: PathRecord | undefined): boolean {
  if (!record?.written) return false;
  if (!sameContent(actual, record.written)) return true;
  const { written, settings } = record;
  return actual.kind === "file" && written.kind === "file" && differInDeclared(actual, written, settings);
}

/** Whether we made what is there, so that a declaration may turn a link into a file or back. */
function isOurs({ actual, record }: Observation, kind: "file" | "link"): boolean {
  return actual.kind === kind && record?.written !== undefined && sameContent(actual, record.written);
}

function settingsOf(file: FileSettings): FileSettings {
  return Object.fromEntries(settingNames.filter((name) => file[name] !== undefined).map((name) => [name, file[name]]));
}
