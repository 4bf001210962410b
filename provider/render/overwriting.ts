import { lstatSync, statSync } from "node:fs";
import { ExitCode, expandHome } from "../common/index.js";
import type { Problems } from "../config/index.js";
import type { Draft } from "./drafts.js";

/** With the default folders, `tmpl .` would put each result in the place of its own template. */
export function refuseOverwritingTemplates(drafts: Draft[], problems: Problems): void {
  const victim = drafts.find(
    ({ body, listed }) =>
      listed.kind === undefined &&
      body?.translate &&
      body.text === undefined &&
      isSameFile(body.source, expandHome(listed.path), listed.onLink === "follow"),
  );
  if (!victim) return;
  const message = `the result would replace its own template, ${victim.body?.source}.`;
  problems.fail(victim.place(), `${message} Choose another output folder or destination.`, ExitCode.mapping);
}

function isSameFile(source: string, destination: string, followsLink: boolean): boolean {
  try {
    const written = (followsLink ? statSync : lstatSync)(destination, { bigint: true, throwIfNoEntry: false });
    const template = written && statSync(source, { bigint: true });
    return written !== undefined && written.ino === template?.ino && written.dev === template.dev;
  } catch {
    // What cannot be examined is not the template, which has been.
    return false;
  }
}
