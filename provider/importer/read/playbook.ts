// Reads a playbook's plays, and those of the playbooks that it imports.

import { basename, dirname, join, relative, resolve } from "node:path";
import { ExitCode, TmplError } from "../../common/index.js";
import { shortName } from "../../jinja/index.js";
import { Dict, str } from "../../python/index.js";
import { type Context, type Keys, type Play, type Unit, unlessItStays } from "../model.js";
import { toExpression } from "../text/expressions.js";
import { isTemplated, keysOf, listOf } from "../text/values.js";
import { enter, OUTERMOST } from "./context.js";
import { findYaml, kindAt, readYaml, type YamlFile } from "./files.js";
import { conditionsOfHosts } from "./hosts.js";
import { newUnit, type Reader, type Walk } from "./reader.js";
import { readTasks } from "./tasks.js";

export function readPlaybook(file: string, reader: Reader): Unit {
  const unit = newUnit(dirname(file), basename(file).replace(/\.\w+$/, ""), false);
  addPlays(file, OUTERMOST, reader, { unit, part: "steps", open: [file] });
  return unit;
}

function addPlays(file: string, outer: Context, reader: Reader, walk: Walk): void {
  const yaml = readYaml(file);
  const refuse = (place: string): never => {
    throw new TmplError(
      ExitCode.config,
      `${place}: a playbook is a list of plays, each with "hosts". For a role, name its folder.`,
    );
  };
  for (const [index, item] of (Array.isArray(yaml.value) ? yaml.value : refuse(file)).entries()) {
    const line = yaml.lineOf(yaml.value, index);
    const keys = item instanceof Dict ? keysOf(item) : {};
    const key = Object.keys(keys).find((name) => shortName(name) === "import_playbook");
    if (key === undefined) {
      if (!("hosts" in keys)) refuse(`${file}:${line}`);
      addPlay(keys, { file, line }, yaml, outer, reader, walk);
      continue;
    }
    const path = resolve(dirname(file), str(keys[key]));
    const context = enter(outer, keys);
    const isFound = kindAt(path) === "file" && !walk.open.includes(path);
    const task = { file, line, module: "import_playbook", args: {}, keys };
    const obstacle = isFound ? context.obstacle : `the playbook ${str(keys[key])} is not found, or imports itself`;
    walk.unit.steps.push({ ...context, obstacle, task, unit: walk.unit });
    if (isFound) addPlays(path, context, reader, { ...walk, open: [...walk.open, path] });
  }
}

function addPlay(
  keys: Keys,
  place: { file: string; line: number },
  yaml: YamlFile,
  outer: Context,
  reader: Reader,
  walk: Walk,
): void {
  const { file } = place;
  const { vars, connection, ...others } = keys;
  const prompts = listOf(keys.vars_prompt).map((prompt) => str(keysOf(prompt).name ?? ""));
  const play: Play = {
    ...place,
    when: [],
    vars: { ...keysOf(vars), ...outer.vars },
    varsFiles: [],
    prompts,
    scoped: {},
  };
  const context = { ...enter({ ...outer, vars: {} }, others), play };
  unlessItStays<unknown>(
    () => {
      play.when = conditionsOfHosts(
        keys.hosts,
        (name) => findYaml(join(walk.unit.folder, "group_vars"), name) !== undefined,
      );
      play.varsFiles = listOf(keys.vars_files).map((item) => {
        const paths = listOf(item).map((path) => placed(str(path), dirname(file), walk.unit.folder));
        return Array.isArray(item) ? `{{ lookup('first_found', ${toExpression(paths)}) }}` : paths[0];
      });
    },
    (reason) => Object.assign(context, { obstacle: reason }),
  );
  if (connection === "local" && !/^(?:localhost|127\.0\.0\.1|all)$/.test(str(keys.hosts))) {
    context.obstacle ??= "its play has a local connection";
  }
  context.when = [...play.when.map((text) => ({ text })), ...context.when];
  walk.unit.plays.push(play);
  reader.add(readTasks(keys.pre_tasks, file, yaml), context, walk);
  reader.addRoles(keys.roles, file, yaml, context, walk);
  for (const tasks of [keys.tasks, keys.post_tasks]) reader.add(readTasks(tasks, file, yaml), context, walk);
  reader.add(readTasks(keys.handlers, file, yaml), { ...context, when: [] }, { ...walk, part: "handlers" });
}

/** A file of `vars_files`, from the folder of the first playbook. */
function placed(path: string, folder: string, base: string): string {
  if (/^(?:[/~]|\{\{ *(?:playbook_dir|inventory_dir))/.test(path)) return path;
  const isInVars = !isTemplated(path) && kindAt(join(folder, "vars", path)) === "file";
  return [relative(base, folder), isInVars ? "vars" : "", path].filter(Boolean).join("/");
}
