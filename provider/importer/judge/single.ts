// Converts each task by itself, with what the rest of its run tells of folders and users.

import { str } from "../../python/index.js";
import type { Entry, Survey } from "../convert/attributes.js";
import { entriesOfCopy } from "../convert/copies.js";
import { entriesOfFile } from "../convert/file-module.js";
import { includesOfSetter } from "../convert/setters.js";
import { withoutUnused } from "../convert/unused.js";
import {
  FILE_MODULES,
  type Include,
  placeOf,
  ROLE_INCLUDES,
  SETTERS,
  stay,
  TASK_INCLUDES,
  type Visit,
} from "../model.js";
import { endsEarly } from "../read/reader.js";
import { canHold } from "../text/logic.js";
import { flagOf } from "../text/values.js";
import type { Definitions } from "./definitions.js";
import { downloadCheckFor } from "./downloads.js";
import { inheritedBy } from "./runs.js";
import { spellingsOf } from "./spellings.js";
import { normal, touchesOf } from "./touches.js";
import { checkUser } from "./users.js";

const IMPORTED = [...FILE_MODULES, ...SETTERS, ...TASK_INCLUDES, ...ROLE_INCLUDES, "import_playbook"];

/** Folders on any host, into which a `dest` without a last slash puts a file. */
const USUAL_FOLDERS = [
  /^(?:~|\/(?:etc|opt|root|srv|tmp|var\/tmp))$/,
  /^(?:\/usr(?:\/local)?)?\/s?bin$/,
  /^\/etc\/(?:.*\.d|cron\.\w+ly|default|sysconfig)$/,
  /^(?:\/etc|(?:\/usr)?\/lib)\/systemd\/system$/,
];

/** The function throws for a task that stays. */
export function converterFor(
  run: Visit[],
  definitions: Definitions,
  base: string,
): (visit: Visit) => { entries?: Entry[]; includes?: Include[] } {
  const touches = run.flatMap(({ step }) =>
    FILE_MODULES.includes(step.task.module) ? touchesOf(step, undefined, definitions) : [],
  );
  const folders = new Set(
    touches.flatMap(({ path, act }) => [path.replace(/\/[^/]*$/, ""), ...(act === "folder" ? [path] : [])]),
  );
  const isFolder = (path: string): boolean =>
    folders.has(normal(path)) || USUAL_FOLDERS.some((pattern) => pattern.test(normal(path)));
  const checkSource = downloadCheckFor(run, definitions);
  const someBecome = run.some((visit) => flagOf(inheritedBy(visit).become));
  const ends = run.filter(({ step }) => endsEarly(step.task));

  return (visit) => {
    const { step, chain } = visit;
    const { module, keys } = step.task;
    if (!IMPORTED.includes(module)) stay(`the module ${module} is not imported`);
    if (step.obstacle) stay(step.obstacle);
    if (SETTERS.includes(module)) return { includes: includesOfSetter(step) };
    if (!FILE_MODULES.includes(module)) return {};

    const inherited = inheritedBy(visit);
    if (flagOf(inherited.ignore_errors) || keys.failed_when !== undefined) stay("it is allowed to fail");
    if (/\b(?:template|copy|file)'/.test(str(inherited.module_defaults ?? ""))) stay("it has module_defaults");
    const end = ends.find((one) => run.indexOf(one) < run.indexOf(visit) && cutsOff(one, visit));
    if (end) stay(`${placeOf(end.step.task)} may end the play before it`);
    checkSource(step);
    checkUser(step, inherited, someBecome);
    // What one use of a role hides is hidden in all.
    for (const key of ["no_log", "diff"]) if (inherited[key] !== undefined) step.inherited[key] ??= inherited[key];
    const survey: Survey = {
      folders: [step.unit.folder, ...chain.map(({ unit }) => unit.folder).reverse(), base],
      spellings: (text) => spellingsOf(text, step, definitions),
      isFolder,
    };
    const convert = module === "file" ? entriesOfFile : entriesOfCopy;
    return { entries: withoutUnused(step, survey.spellings, (bare) => convert(bare, survey)) };
  };
}

/** Within one role, what follows such a task has got its opposite as a condition. */
function cutsOff(end: Visit, later: Visit): boolean {
  const isInside = end.chain.every((link, depth) => later.chain[depth] === link);
  const endsPlay = end.step.task.freeForm !== "end_role";
  return !isInside && endsPlay && end.play === later.play && canHold([...end.when, ...later.when]);
}
