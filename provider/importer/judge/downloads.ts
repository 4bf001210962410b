// Roles often fetch a program to the machine that runs Ansible, and copy it from there. Only their run brings it about.

import { str } from "../../python/index.js";
import { placeOf, type Step, stay, type Visit } from "../model.js";
import { DELEGATED } from "../read/context.js";
import { soleExpression } from "../text/expressions.js";
import type { Definitions } from "./definitions.js";
import { spellingsOf } from "./spellings.js";
import { normal } from "./touches.js";

const FETCHERS = ["get_url", "unarchive", "git", "uri"];

/** The function throws for a task whose source is such a file. */
export function downloadCheckFor(run: Visit[], definitions: Definitions): (step: Step) => void {
  const pathsOf = (text: string, step: Step): string[] => spellingsOf(text, step, definitions).map(normal);
  const downloads = run.flatMap(({ step }) => {
    const { module, args } = step.task;
    const isDownload = step.obstacle === DELEGATED && FETCHERS.includes(module) && args.dest;
    return isDownload ? pathsOf(str(args.dest), step).map((path) => ({ path, task: step.task })) : [];
  });
  return (step) => {
    const { module, args } = step.task;
    if (downloads.length === 0 || module === "file" || !args.src) return;
    const name = soleExpression(args.src) ?? "";
    const set = run.flatMap(({ step: { task } }) =>
      task.module === "set_fact" && Object.hasOwn(task.args, name) ? [task.args[name]] : [],
    );
    const sources = [args.src, ...set].flatMap((value) => pathsOf(str(value), step));
    const isOwn = (source: string): boolean => source.startsWith(`${step.unit.folder}/`);
    const download = downloads.find(({ path }) =>
      sources.some((source) => `${source}/`.startsWith(`${path}/`) && (!isOwn(source) || isOwn(path))),
    );
    if (download) stay(`its source is fetched by ${placeOf(download.task)}, which has delegate_to`);
  };
}
