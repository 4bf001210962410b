// Tasks take turns at a path, where entries must agree on it. Finds those that cannot both be what they say.

import { groupBy } from "../../common/index.js";
import { placeOf, type Step, type Visit } from "../model.js";
import { negated } from "../text/expressions.js";
import { canHold, implies } from "../text/logic.js";
import { listOf } from "./spellings.js";
import type { Touch } from "./touches.js";

export interface Overlap {
  step: Step;
  reason: string;
  /** If this later step converts, all is well. The first then gives way by `yields`, or else a host that gets both is an error. */
  rival?: Step;
  yields?: string;
}

interface Deed extends Touch {
  visit: Visit;
  order: number;
}

export function overlapsIn(run: Visit[], touchesOf: (step: Step) => Touch[]): Overlap[] {
  const deeds = run.flatMap((visit, order) => touchesOf(visit.step).map((touch): Deed => ({ ...touch, visit, order })));
  const byPath = groupBy(deeds, ({ path }) => path);
  return deeds.flatMap((deed) => {
    const above = [...deed.path.matchAll(/(?<=.)\//g)].flatMap(
      ({ index }) => byPath.get(deed.path.slice(0, index)) ?? [],
    );
    const later = (byPath.get(deed.path) ?? []).filter(({ order }) => order > deed.order);
    return [
      ...later.filter((other) => canMeet(deed, other)).flatMap((other) => atOnePath(deed, other)),
      ...above.filter((other) => other.act !== "folder" && canMeet(deed, other)).flatMap((other) => below(deed, other)),
    ];
  });
}

const conditionsOf = ({ visit, when }: Deed): string[] => [...visit.when, ...when];
const where = ({ visit }: Deed): string => placeOf(visit.step.task);
const stays = (deed: Deed, reason: string): Overlap => ({ step: deed.visit.step, reason });
const differ = (first: Deed, second: Deed): boolean =>
  Object.entries(second.attributes).some(([key, value]) => key in first.attributes && first.attributes[key] !== value);

/** A role that is used again does the same again, and the entries merge. */
function canMeet(one: Deed, other: Deed): boolean {
  const [a, b] = [one.visit, other.visit];
  if (a.step.task === b.step.task || (a.step.unit === b.step.unit && a.chain !== b.chain)) return false;
  return canHold([...conditionsOf(one), ...conditionsOf(other)]);
}

function atOnePath(first: Deed, second: Deed): Overlap[] {
  if (["edit", "attributes", "tree"].includes(first.act)) return [];
  if (second.act === "absent") {
    const both = [
      stays(first, `${where(second)} later removes its path`),
      stays(second, `it removes what ${where(first)} writes`),
    ];
    return first.act === "absent" ? [] : both;
  }
  if (second.act === "edit") return first.onlyCreates ? [] : [stays(first, `${where(second)} later edits its path`)];
  if (second.act === "attributes" || second.act === "tree") {
    return first.act !== "link" && differ(first, second)
      ? [stays(first, `${where(second)} later sets another owner or mode`)]
      : [];
  }
  const reason = `${where(second)} later writes its path`;
  if (first.act === "folder" && second.act === "file") return [];
  if (first.act === "folder" && second.act === "folder") {
    return differ(first, second) ? [{ ...stays(first, reason), rival: second.visit.step, yields: "" }] : [];
  }
  if (second.onlyCreates && first.act !== "absent")
    return [stays(second, `${where(first)} has already written its path`)];
  const [earlier, later] = [first.visit.step, second.visit.step];
  const canYield = first.act === second.act || (first.act === "absent" && second.act !== "folder");
  if (!canYield || implies(conditionsOf(first), conditionsOf(second))) return [stays(first, reason)];
  if (earlier.unit !== later.unit) {
    return [{ ...stays(first, reason), rival: implies(conditionsOf(second), conditionsOf(first)) ? undefined : later }];
  }
  const isAlike =
    !first.isHeld &&
    listOf(earlier) === listOf(later) &&
    Object.keys(later.vars).every((name) => later.vars[name] === earlier.vars[name]);
  const own = earlier.when.map(({ text }) => text);
  const yields = negated([...later.when.map(({ text }) => text).filter((text) => !own.includes(text)), ...second.when]);
  return [{ ...stays(first, reason), ...(isAlike && { rival: later, yields }) }];
}

function below(inner: Deed, outer: Deed): Overlap[] {
  const isLater = outer.order > inner.order;
  if (outer.act === "tree")
    return isLater && differ(inner, outer) ? [stays(inner, `${where(outer)} later sets another owner or mode`)] : [];
  if (outer.act === "link") return [stays(outer, `${where(inner)} works through its link`)];
  if (outer.act !== "absent") return [];
  if (inner.act === "absent") return [stays(inner, `${where(outer)} removes a folder above its path`)];
  if (!isLater) return [stays(outer, `${where(inner)} later writes below its path`)];
  return [
    stays(inner, `${where(outer)} later removes a folder above its path`),
    stays(outer, `it removes what ${where(inner)} writes`),
  ];
}
