/**
 * Turns Ansible's roles and playbooks into `tmpl.yaml` files. It runs no task and evaluates no template.
 *
 * `read/` lists the tasks in order, `convert/` makes entries, includes and commands of single tasks, `judge/` finds those
 * that would not do the same together, and `write/` makes the text. `text/` is about values, expressions and words.
 */

import { lstatSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ExitCode, TmplError } from "../common/index.js";
import { describeSystemError, readText } from "../config/index.js";
import { Judgement } from "./judge/index.js";
import type { Unit } from "./model.js";
import { notesOf } from "./notes.js";
import { findYaml, kindAt } from "./read/files.js";
import { readPlaybook } from "./read/playbook.js";
import { Reader } from "./read/reader.js";
import { findRole } from "./read/role-paths.js";
import { tally, unreachedIn } from "./tally.js";
import type { Imported } from "./types.js";
import { Writer } from "./write/document.js";
import { servicesOf } from "./write/services.js";

/** `names` are roles, by folder or as a playbook would name them, or one playbook. */
export function importAnsible(names: string[]): Imported {
  const { roots, reader } = read(names);
  const units = [...new Set([...roots, ...reader.roles.values()])];
  const reached = new Set(units.flatMap(({ steps, handlers }) => [...steps, ...handlers].map(({ task }) => task)));
  const unreached = [...reader.roles.values()]
    .flatMap((role) => unreachedIn(role, reader))
    .filter((task) => !reached.has(task));
  const judgement = new Judgement(roots, units, reader.base, unreached);

  const needsFile = (unit: Unit, path: Unit[] = []): boolean =>
    roots.includes(unit) ||
    unit.steps.some((step) => {
      if (!judgement.converts(step) || path.includes(unit)) return false;
      return step.role
        ? isUsable(step.role.unit, [...path, unit])
        : judgement.entries.has(step) || judgement.includes.has(step);
    });
  const isUsable = (role: Unit, path?: Unit[]): boolean =>
    needsFile(role, path) ||
    targetOf(role).isTaken ||
    ["defaults", "vars"].some((part) => findYaml(join(role.folder, part), "main"));
  const taken = new Map<string, string>();
  const drafts = units
    .filter((unit) => needsFile(unit))
    .map((unit) => {
      const services = servicesOf(unit, judgement, taken);
      const text = new Writer(unit, judgement, services, (role) => isUsable(role)).text();
      const { path, isTaken } = targetOf(unit);
      return {
        unit,
        services,
        text,
        path,
        isTaken,
        differs: isTaken && (kindAt(path) !== "file" || readText(path) !== text),
      };
    });
  const blocked = drafts.filter(({ unit, differs }) => differs && roots.includes(unit));
  if (blocked.length > 0) {
    throw new TmplError(
      ExitCode.write,
      [...blocked.map(({ path }) => `${path} exists.`), "Nothing was written. Move it away to import again."].join(
        "\n",
      ),
    );
  }
  const fresh = drafts.filter(({ isTaken }) => !isTaken);
  writeAll(fresh);
  const overruled = (unit: Unit): string | undefined =>
    drafts.some((draft) => draft.unit === unit && draft.differs)
      ? "its role already has another tmpl.yaml, which is used as it is"
      : undefined;
  return {
    ...tally(judgement, unreached, overruled),
    written: fresh.map(({ path }) => path),
    kept: drafts.filter(({ isTaken }) => isTaken).map(({ path }) => path),
    notes: notesOf(
      judgement,
      drafts.flatMap(({ services }) => services),
    ),
  };
}

function read(names: string[]): { roots: Unit[]; reader: Reader } {
  if (names.some((name) => kindAt(name) === "file")) {
    if (names.length > 1) throw new TmplError(ExitCode.usage, "Name one playbook, or only the folders of roles.");
    const file = realpathSync(names[0]);
    const reader = new Reader(dirname(file));
    return { roots: [readPlaybook(file, reader)], reader };
  }
  const reader = new Reader(process.cwd());
  const folders = names.map((name) => {
    const folder = kindAt(name) ? realpathSync(name) : findRole(name, reader.base);
    if (folder && ["tasks", "handlers", "defaults", "vars", "meta"].some((part) => kindAt(join(folder, part))))
      return folder;
    throw new TmplError(
      ExitCode.usage,
      folder ? `${name} is no role: it has no tasks/.` : `There is no role or playbook ${name}.`,
    );
  });
  return { roots: [...new Set(folders)].map((folder) => reader.role(folder)), reader };
}

/** A new tmpl.yaml would hide a tmpl.yml. A link to nothing takes the name too. */
function targetOf({ folder }: Unit): { path: string; isTaken: boolean } {
  const paths = ["tmpl.yaml", "tmpl.yml"].map((name) => join(folder, name));
  const found = paths.find((path) => lstatSync(path, { throwIfNoEntry: false }));
  return { path: found ?? paths[0], isTaken: found !== undefined };
}

/** All or none. */
function writeAll(files: { path: string; text: string }[]): void {
  for (const [index, { path, text }] of files.entries()) {
    try {
      writeFileSync(path, text, { flag: "wx" });
    } catch (error) {
      for (const done of files.slice(0, index)) rmSync(done.path);
      throw new TmplError(
        ExitCode.write,
        `${path}: cannot be written: ${describeSystemError(error)}. Nothing was imported.`,
      );
    }
  }
}
