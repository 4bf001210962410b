// What `import` prints: the tasks that stay with Ansible, the files, and a count.

import { relative } from "node:path";
import type { Imported, TaskPlace } from "../../importer/types.js";
import type { Terminal } from "./terminal.js";
import { columnWidth, type Line, plural } from "./text.js";

export function printImport(terminal: Terminal, imported: Imported): void {
  const { converted, left, written, kept } = importToJson(imported);
  const places = left.map(({ file, line }) => `${file}:${line}`);
  const [placeWidth, moduleWidth] = [
    columnWidth(places, 60),
    columnWidth(
      left.map(({ module }) => module),
      16,
    ),
  ];
  const rows = left.map(
    ({ module, reason }, index): Line => [
      `  ${places[index].padEnd(placeWidth)}  `,
      ["cyan", module.padEnd(moduleWidth)],
      `  ${reason}`,
    ],
  );
  const ofFiles = (tasks: TaskPlace[]): number =>
    tasks.filter(({ module }) => /^(?:template|copy|file)$/.test(module)).length;
  terminal.printLines([
    ...(rows.length > 0 ? [[["bold", "Left to Ansible:"]] as Line, ...rows, []] : []),
    ...written.map((path): Line => [["green", "created  "], path]),
    ...kept.map((path): Line => [["yellow", "kept     "], path]),
    [],
    [
      `Converted ${ofFiles(converted)} of ${plural(ofFiles([...converted, ...left]), "template, copy and file task")}, and ${converted.length} of ${converted.length + left.length} in all.`,
    ],
  ]);
}

/** With paths from the working folder. */
export function importToJson({ converted, left, written, kept, notes }: Imported): Imported {
  const near = (path: string): string => relative(".", path);
  const moved = <Task extends TaskPlace>(task: Task): Task => ({ ...task, file: near(task.file) });
  return {
    converted: converted.map(moved),
    left: left.map(moved),
    written: written.map(near),
    kept: kept.map(near),
    notes,
  };
}
