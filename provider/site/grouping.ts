import type { Member, RenderedHost } from "./types.js";

/** The name of the `Fleet` that the no-code program and the command line make. */
export const DEFAULT_FLEET = "site";

/**
 * A host's resources. A service's files share one, because only one resource can restore all of them and leave the
 * state true, and because Pulumi deletes last, after a resource that reloads would have run.
 */
export function groupFiles(
  { host: { name: host, connection, settings }, declaration: { files, services } }: RenderedHost,
  fleet: string,
): Member[] {
  const { resourcePer, force } = settings;
  const members = new Map<string, Member>();
  for (const file of files) {
    const alone = resourcePer !== "host" && file.service === undefined;
    const suffix = resourcePer === "host" ? `fleet:${fleet}` : alone ? file.path : `service:${file.service}`;
    const name = `${host}:${suffix}`;
    const type = alone ? "File" : "FileSet";
    const member = members.get(name) ?? { name, type, host, connection, files: [], services: {}, force };
    member.files.push(file);
    if (file.service !== undefined) member.services[file.service] = services[file.service];
    members.set(name, member);
  }
  return [...members.values()];
}

/** Patterns, in the engine's syntax, that match every name that `groupFiles` can give for this host and no other. */
export function namePatterns(host: string): Record<Member["type"], string[]> {
  return { File: [`${host}:/**`, `${host}:~**`], FileSet: [`${host}:service:**`, `${host}:fleet:**`] };
}
