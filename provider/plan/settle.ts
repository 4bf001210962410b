// What every kind of entry shares: drift, takeover, and the new record.

import type { TmplError } from "../common/index.js";
import { differInDeclared } from "./attributes.js";
import { sameContent } from "./entry.js";
import { pathError } from "./messages.js";
import type { Entry, Observation, PathRecord, PlanContext, Step, Version } from "./model.js";
import { type Decision, makeStep } from "./step.js";
import type { Claim, EntrySettings, Service } from "./types.js";

/** Who declares an entry. */
export interface Declarer {
  /** Absent for `render`. */
  claim?: Claim;
  services: Record<string, Service>;
}

/** What a path is declared to be. No `target` leaves it alone. */
export interface Wanted extends Pick<PathRecord, "path" | "linkTo" | "settings" | "sha256"> {
  target: Version | undefined;
  how?: Partial<Decision>;
}

const settingNames = [
  ...["owner", "group", "loginGroup", "mode", "executable", "symlink", "validate"],
  ...["inPlace", "createOnly", "onDrift", "onLink", "secret", "service", "retain"],
  ...["kind", "to", "replace", "recursive", "purge", "keep", "repository"],
] as (keyof EntrySettings)[];

/** Makes the step that brings a path to what is wanted, with the record that it then has. */
export function settle(
  { target, how, ...declared }: Wanted,
  seen: Observation,
  declarer: Declarer,
  context: PlanContext,
): Step {
  const { actual, record, formerly } = seen;
  const { claim } = declarer;
  const { path, settings } = declared;
  // To a stack, what `render` wrote is a file like any other.
  const known = claim && !record?.owner && !record?.remnant && !record?.ahead ? undefined : record;
  const drift = target !== undefined && !known?.remnant && hasDrifted(seen, known);
  const first = target !== undefined && known?.written === undefined;
  // What turns up where we found nothing, and want nothing, is what there is to give back.
  const isOriginal = !seen.made && (first || (known?.original?.kind === "absent" && known.written?.kind === "absent"));
  const service = serviceOf(settings, declarer);
  // Node 20 is many times slower to add properties after a spread, and this runs for every path of every host.
  const step = makeStep(
    Object.assign({}, how, {
      path,
      seen,
      target,
      service,
      serviceName: settings.service,
      secret: settings.secret,
      drift,
      takeover: isOriginal && !drift && target !== undefined && actual.kind !== "absent",
      isOriginal,
      precious: first || !(known?.written && sameContent(actual, known.written)),
    }),
    context,
  );
  if (drift && step.target && settings.onDrift === "fail" && actual.kind !== "absent")
    throw editedByHand(context.host, path);
  if (!claim && known?.owner) {
    if (step.target) step.change.warnings.push(ownedByStack(known.owner));
    return { ...step, record: known };
  }
  const found = isOriginal && target ? (step.backup ?? actual) : known?.original;
  // What was in a folder has no room while the path is something else.
  const wasFolder = [actual, known?.original].some((entry) => entry?.kind === "folder");
  const hides = settings.kind !== "folder" && (wasFolder || known?.hasRemnants);
  const hasRemnants = sweeps(settings) || hides || undefined;
  const formerLocations = [...(known?.formerLocations ?? []), ...(formerly && hasRemnants ? [formerly.location] : [])];
  return Object.assign(step, {
    isNews: known?.ahead && service !== undefined,
    record: Object.assign(declared, {
      owner: claim,
      run: context.run,
      service,
      written: target ?? known?.written,
      original: found ?? (target && { kind: "absent" }),
      inherited: known?.inherited,
      hasRemnants,
      formerLocations: formerLocations.length > 0 ? formerLocations : undefined,
    }),
  });
}

/** Today's commands of an entry's service, if it has one and they are known. */
export function serviceOf({ service }: EntrySettings, { services }: Declarer): Service | undefined {
  return service !== undefined && Object.hasOwn(services, service) ? services[service] : undefined;
}

/** Whether an entry removes what lies below it. */
export function sweeps({ purge, recursive }: EntrySettings): boolean {
  return Boolean(purge || recursive);
}

/** Whether a link at an entry's path is followed. */
export function followsLink({ onLink, kind }: EntrySettings): boolean {
  return onLink === "follow" || kind === "folder";
}

/** The warning that `render` gives for a path of a stack's. */
export function ownedByStack({ stack }: Claim): string {
  return `The stack ${stack} owns it, and will see this as drift.`;
}

/** The refusal of `on_drift: fail`. */
export function editedByHand(host: string, path: string): TmplError {
  const remedy = "Put the edit in the source or undo it, or set on_drift to overwrite.";
  return pathError(host, path, `it was edited by hand since we wrote it. ${remedy}`);
}

/** Whether a path is not as we left it. Only declared attributes count, since it keeps the others as its own. */
export function hasDrifted({ actual }: Observation, record: PathRecord | undefined): boolean {
  if (!record?.written) return false;
  return !sameContent(actual, record.written) || differInDeclared(actual, record.written, record.settings);
}

/** Whether we made what is there, and it is of one of these kinds. A declaration may then turn it into another. */
export function isOurs({ actual, record, made }: Observation, ...kinds: Entry["kind"][]): boolean {
  const isAsWritten = record?.written !== undefined && sameContent(actual, record.written);
  return kinds.includes(actual.kind) && (isAsWritten || made === true);
}

export function settingsOf(entry: EntrySettings): EntrySettings {
  return Object.fromEntries(
    settingNames.filter((name) => entry[name] !== undefined).map((name) => [name, entry[name]]),
  );
}
