// A play's variables end with it. Here they last, so those that another play would misread are kept apart.

import { repr } from "../../python/index.js";
import { type Play, placeOf, type Unit, type Visit } from "../model.js";
import { findMatches } from "../read/files.js";
import { canHold, implies } from "../text/logic.js";
import type { Tracer } from "./dependence.js";
import type { Unknowns } from "./unknowns.js";

/** A variable of files that has no one value on a host of both plays. */
export interface Clash {
  name: string;
  plays: [Play, Play];
}

/** Moves such variables from `vars` to `scoped`. `isBeaten` tells those that something stronger sets too. */
export function separatePlays(
  playbook: Unit,
  run: Visit[],
  tracer: Tracer,
  unknowns: Unknowns,
  isBeaten: (name: string) => boolean,
): Clash[] {
  const { plays, folder } = playbook;
  const { definitions } = tracer;
  const sources = plays.map(({ vars, varsFiles }) => {
    const ofFiles = varsFiles.flatMap((file) =>
      [...findMatches(file, [folder]).values()].flatMap((path) =>
        Object.keys(definitions.at(path)).map((name) => [name, `file ${file}`] as const),
      ),
    );
    return new Map([
      ...Object.entries(vars).map(([name, value]) => [name, `value ${repr(value)}`] as const),
      ...ofFiles,
    ]);
  });
  const read = plays.map(
    (play) => new Set(run.flatMap((visit) => (visit.play === play ? [...tracer.of(visit.step).names] : []))),
  );
  return plays.flatMap((play, index) =>
    [...sources[index]].flatMap(([name, source]): Clash[] => {
      // A later play's value wins in any case.
      const others = plays.filter((other, at) => {
        const theirs = sources[at].get(name);
        return (
          read[at].has(name) && theirs !== source && (at < index || !theirs) && canHold([...play.when, ...other.when])
        );
      });
      if (others.length === 0) return [];
      if (source.startsWith("value") && !isBeaten(name)) {
        play.scoped[name] = play.vars[name];
        delete play.vars[name];
        return [];
      }
      if (!others.some((other) => implies(play.when, other.when) || implies(other.when, play.when))) {
        return others.map((other) => ({ name, plays: [other, play] }));
      }
      unknowns.add([name], `the play at ${placeOf(play)} sets for itself alone`);
      return [];
    }),
  );
}
