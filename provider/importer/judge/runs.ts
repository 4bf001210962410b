// The order in which Ansible would take the steps of a playbook or a role, with those of the roles that it brings in.

import { repr } from "../../python/index.js";
import type { Play, Step, Unit, Visit } from "../model.js";
import { dictOf } from "../text/values.js";

export function runOf(root: Unit): Visit[] {
  const visits: Visit[] = [];
  const done = new Set<string>();
  const add = (unit: Unit, entrance: string | undefined, chain: Step[], outer: string[], outerPlay?: Play): void => {
    for (const step of unit.steps.filter((one) => one.entrance === entrance)) {
      const when = [...outer, ...step.when.map(({ text }) => text)];
      const play = outerPlay ?? step.play;
      visits.push({ step, chain, when, play });
      if (
        !step.role ||
        [...chain, step].some((one) => one.unit === step.role?.unit && one.entrance === step.role.entrance)
      )
        continue;
      const given = [...chain, step].map(({ vars }) => repr(dictOf(vars))).filter((text) => text !== "{}");
      const key = JSON.stringify([
        step.role.unit.folder,
        step.role.entrance,
        when,
        given,
        play && root.plays.indexOf(play),
      ]);
      // Ansible runs a role once in a play, unless its parameters differ or a task asks for it.
      if (step.task.module === "role" && done.has(key)) continue;
      done.add(key);
      add(step.role.unit, step.role.entrance, [...chain, step], when, play);
    }
  };
  add(root, root.isRole ? "main" : undefined, [], []);
  return visits;
}

/** Those that the steps of one play can notify, in the order in which Ansible loads them. */
export function handlersOf(root: Unit, run: Visit[], play: Play | undefined): Step[] {
  const uses = run.filter((visit) => visit.play === play && visit.step.role).map(({ step }) => step);
  const ofRoles = (isListed: boolean): Step[] => {
    const units = uses
      .filter(({ task }) => (task.module === "role") === isListed)
      .flatMap(({ role }) => role?.unit ?? []);
    return units.flatMap(({ handlers }) => handlers);
  };
  return [
    ...new Set([...ofRoles(true), ...root.handlers.filter((handler) => handler.play === play), ...ofRoles(false)]),
  ];
}

/** A keyword of the step, or else of the nearest step that brought its role in. */
export function inheritedBy({ step, chain }: Visit): Step["inherited"] {
  return Object.assign({}, ...[...chain, step].map(({ inherited }) => inherited));
}
