// What converts, but not without something that the operator should know.

import { str } from "../python/index.js";
import type { Judgement } from "./judge/index.js";
import { inheritedBy } from "./judge/runs.js";
import { placeOf, type Step, type Unit, type Visit } from "./model.js";
import { flagOf } from "./text/values.js";
import type { Service } from "./write/services.js";

export function notesOf(judgement: Judgement, services: Service[]): string[] {
  const visits = [...judgement.runs.values()].flat();
  const entries = visits.filter(({ step }) => judgement.entries.has(step) && judgement.converts(step));
  const becomes = entries.some((visit) => flagOf(inheritedBy(visit).become ?? false) !== false);
  const collisions = judgement.overlaps.flatMap(({ step, rival, yields }) =>
    rival && yields === undefined && judgement.converts(step)
      ? `${placeOf(step.task)} and ${placeOf(rival.task)} write one path. A host that gets both is an error.`
      : [],
  );
  const notes = [
    ...(becomes ? ["Tasks have become: pass --sudo."] : []),
    ...services.flatMap(({ name, isWider }) =>
      isWider ? `The service ${name} runs all its handlers, though some tasks notified only a part.` : [],
    ),
    ...collisions,
    ...entries.flatMap(({ step }) => followersOf(step, judgement)),
    ...entries.flatMap(({ step }) => lostAttributesOf(step, judgement)),
    ...[...judgement.runs].flatMap(([root, run]) => leaksIn(root, run, judgement)),
  ];
  return [...new Set(notes)];
}

/** A task that acts on another's change is a handler in all but name. */
function followersOf({ task, unit }: Step, { tracer }: Judgement): string[] {
  const name = str(task.keys.register ?? "");
  const follower =
    name && [...unit.steps, ...unit.handlers].find((step) => step.task !== task && tracer.of(step).names.has(name));
  return follower
    ? [
        `${placeOf(follower.task)} stays, and reads the result of ${placeOf(task)}. It will not notice a change that pulumi-tmpl makes.`,
      ]
    : [];
}

/** Unless `follow` is off, Ansible gives a link's owner and mode to its target. */
function lostAttributesOf(step: Step, judgement: Judgement): string[] {
  const target = judgement.touchesOf(step).find(({ act }) => act === "attributes");
  if (!target) return [];
  const others = step.unit.steps.flatMap((other) => (other === step ? [] : judgement.touchesOf(other)));
  const isKept = others.some(
    ({ path, attributes }) =>
      path === target.path && Object.entries(target.attributes).every(([key, value]) => attributes[key] === value),
  );
  return isKept
    ? []
    : [`${placeOf(step.task)} also set the owner or mode of its link's target. The entry makes only the link.`];
}

/** The variables of a role end with its play in Ansible, and not here. */
function leaksIn(root: Unit, run: Visit[], judgement: Judgement): string[] {
  const { tracer } = judgement;
  const rolesOf = (visits: Visit[]): Set<Unit> => new Set(visits.flatMap(({ step }) => step.role?.unit ?? []));
  return root.plays.flatMap((play) => {
    const visits = run.filter((visit) => visit.play === play);
    const own = [...rolesOf(visits)];
    const read = new Set(visits.flatMap(({ step }) => (judgement.converts(step) ? [...tracer.of(step).names] : [])));
    const has = (role: Unit, level: "defaults" | "vars"): string[] =>
      Object.keys(tracer.definitions.ofRole(role, level));
    return [...rolesOf(run)]
      .filter((role) => !own.includes(role))
      .flatMap((role) =>
        (["defaults", "vars"] as const)
          .flatMap((level) =>
            has(role, level).filter((name) => read.has(name) && !own.some((one) => has(one, level).includes(name))),
          )
          .map(
            (name) =>
              `The play at ${placeOf(play)} reads ${name}. On a host that has the role ${role.name}, it now sees that role's.`,
          ),
      );
  });
}
