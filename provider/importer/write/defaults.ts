// Ansible loads the defaults of a play's roles before any task, whatever their conditions. Here they come with the role.

import type { Judgement } from "../judge/index.js";
import type { Step, Unit, Visit } from "../model.js";

/** The roles whose defaults have to be included before this step, since something reads them that would not see them. */
export function defaultsBefore(step: Step, judgement: Judgement): Unit[] {
  const { runs, tracer } = judgement;
  const visits = [...runs.values()].flat().filter((visit) => judgement.converts(visit.step));
  const isRead = (role: Unit, readers: Visit[]): boolean => {
    const names = Object.keys(tracer.definitions.ofRole(role, "defaults"));
    return readers.some(
      (one) =>
        one.step.unit !== role &&
        one.step.role?.unit !== role &&
        names.some((name) => tracer.of(one.step).names.has(name)),
    );
  };
  const isPart = (visit: Visit): boolean => visit.step === step || visit.chain.includes(step);
  const loaded = ({ role, task }: Step): Unit[] => (role && task.module !== "include_role" ? [role.unit] : []);

  const isConditional = step.when.length > (step.play?.when.length ?? 0);
  const skipped = isConditional
    ? loaded(step).filter((role) =>
        isRead(
          role,
          visits.filter((visit) => !isPart(visit)),
        ),
      )
    : [];
  if (step.unit.isRole) return skipped;
  const start = visits.findIndex((visit) => visit.step === step);
  const includes = visits.filter(
    (visit) => isPart(visit) && !judgement.entries.has(visit.step) && visit.step.when.length > 0,
  );
  const later = visits.slice(start).filter((visit) => visit.play === step.play && !isPart(visit));
  return [
    ...new Set([...skipped, ...later.flatMap((visit) => loaded(visit.step)).filter((role) => isRead(role, includes))]),
  ];
}
