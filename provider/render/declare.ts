// Finds the paths that a configuration declares for one host, and checks that they go together.

import { isDeepStrictEqual } from "node:util";
import { didYouMean, ExitCode, TmplError } from "../common/index.js";
import type { Composition, Configuration, Mapping, Occupant, Problems, TypedEntry } from "../config/index.js";
import { reportCollisions, withoutOverridden } from "../config/index.js";
import { mergeFolders } from "./ansible/folders.js";
import type { Evaluator } from "./dialect.js";
import { type Draft, draftOfMapping, draftsOfEntry, type Placement } from "./drafts.js";
import { expandEntry } from "./expand.js";

export interface Declarer extends Pick<Placement, "sources" | "home" | "repository" | "isHere"> {
  composition: Composition;
  configuration: Configuration;
  problems: Problems;
  /** Without it, only what is literal is declared. */
  evaluation?: Evaluator;
}

export interface Declared {
  drafts: Draft[];
  /** Files of a role that is used again, each with the draft whose content it must have. */
  repeats: Map<Draft, Draft>;
  /** The places of the entries that were left out for want of an evaluation. */
  undecided: string[];
}

export function declare(declarer: Declarer): Declared {
  const { composition, configuration, problems, evaluation, sources, home, repository, isHere } = declarer;
  const { serviceNames = [], output } = configuration;
  const { isComplete, isAnsible } = composition;
  const undecided = new Set<string>();
  const lacks = (service: unknown): service is string => typeof service === "string" && !serviceNames.includes(service);

  const fromMapping = (mapping: Mapping, placement: Placement): Draft[] => {
    if (!evaluation && lacks(mapping.entry.settings.service)) return leave(mapping.entry);
    return [draftOfMapping(mapping, placement)];
  };
  const fromEntry = (entry: TypedEntry, placement: Placement): Draft[] => {
    const build = (values: Record<string, unknown>): Draft[] => {
      if (isComplete && lacks(values.service)) throw unknownService(entry, values.service, serviceNames);
      return draftsOfEntry(entry, values, placement);
    };
    if (evaluation) {
      return expandEntry(
        entry,
        evaluation.scopes.of(composition.parts[placement.section]),
        evaluation.fields,
        build,
        problems,
      );
    }
    if (entry.when.includes(false)) return [];
    const isOpen = entry.when.length > 0 || entry.loop || entry.templated.length > 0;
    if (isOpen || (!isComplete && lacks(entry.fixed.service))) return leave(entry);
    return problems.attempt(() => build(entry.fixed)) ?? [];
  };
  const leave = (entry: { place(): string }): Draft[] => {
    undecided.add(entry.place());
    return [];
  };

  const all = configuration.sections.flatMap(({ entries, searchPath, copySearchPath }, section) => {
    const placement = { section, searchPath, copySearchPath, isAnsible, sources, output, home, repository, isHere };
    return entries.flatMap((entry) => ("type" in entry ? fromEntry(entry, placement) : fromMapping(entry, placement)));
  });
  if (configuration.isFixed) return { drafts: all, repeats: new Map(), undecided: [...undecided] };
  const kept = withoutOverridden(all, ({ noun, map }) => noun === "destination" || map.has("file"));
  const { drafts, repeats } = mergeEqual(isAnsible ? mergeFolders(kept) : kept);
  reportCollisions([...drafts, ...drafts.flatMap(linkOf)], problems);
  return { drafts, repeats, undecided: [...undecided] };
}

/** Many roles or items may want one folder, or one path gone. And a role that is used twice may repeat any entry. */
function mergeEqual(all: Draft[]): Pick<Declared, "drafts" | "repeats"> {
  const first = new Map<string, Draft>();
  const repeats = new Map<Draft, Draft>();
  const drafts = all.filter((draft) => {
    const other = first.get(draft.path);
    if (!other) return first.set(draft.path, draft);
    const mayMerge =
      ["folder", "absence"].includes(draft.noun) || (draft.map === other.map && draft.section !== other.section);
    if (!mayMerge || !isDeepStrictEqual(comparable(draft), comparable(other))) return true;
    if (draft.body) repeats.set(draft, other);
    return false;
  });
  return { drafts, repeats };
}

/** `755` and `0755` are one mode. */
function comparable({ listed }: Draft): object {
  return "mode" in listed ? { ...listed, mode: listed.mode?.replace(/^0+(?=\d)/, "") } : listed;
}

function linkOf({ listed, place, item }: Draft): Occupant[] {
  return listed.kind === undefined && listed.symlink ? [{ path: listed.symlink, noun: "link", place, item }] : [];
}

function unknownService({ fields }: TypedEntry, name: string, known: string[]): TmplError {
  const message = `deploy.services has no "${name}".${didYouMean(name, known)}`;
  return new TmplError(ExitCode.config, `${fields.get("service")?.place}: ${message}`);
}
