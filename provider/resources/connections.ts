// Compares connections, and stores them so that they outlast a move of the repository.

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import { holdsUnknown, isPlainObject, parentsOf } from "../common/index.js";
import type { ConnectionOptions } from "../transport/types.js";

/** Who the work is done as, where the connection says. */
export function actingUser({ sudo, user }: ConnectionOptions): string | undefined {
  return sudo === true ? "root" : sudo || user;
}

export function isSameAddress(one: ConnectionOptions, other: ConnectionOptions): boolean {
  return one.host === other.host && (one.port ?? 22) === (other.port ?? 22);
}

/** Whether two connections name one user's one journal at one address. Others may lead to it too: only the host knows. */
export function isSameRoute(one: ConnectionOptions, other: ConnectionOptions): boolean {
  const isSameWay = isSameAddress(one, other) && one.proxy?.host === other.proxy?.host;
  return isSameWay && actingUser(one) === actingUser(other) && one.journal === other.journal;
}

/** With each local path that lies in the repository made relative to `folder`, where the provider runs. */
export function storedConnection(connection: ConnectionOptions, folder: string): ConnectionOptions {
  return mapPaths(connection, (path) => {
    const repository = repositoryOf(folder);
    return repository !== undefined && resolve(path).startsWith(`${repository}/`)
      ? relative(folder, path)
      : resolve(path);
  });
}

/** The reverse, for a process that does not run in that folder. */
export function resolvedConnection(connection: ConnectionOptions, folder: string): ConnectionOptions {
  return mapPaths(connection, (path) => resolve(folder, path));
}

function mapPaths<Endpoint extends ConnectionOptions>(endpoint: Endpoint, map: (path: string) => string): Endpoint {
  const mapped = { ...endpoint };
  for (const key of ["sshConfig", "identityFile"] as const) {
    const path = endpoint[key];
    // Only ssh knows what its own tokens stand for.
    if (typeof path === "string" && !holdsUnknown(path) && !/^[~%$]/.test(path)) mapped[key] = map(path);
  }
  if (isPlainObject(endpoint.proxy)) mapped.proxy = mapPaths(endpoint.proxy, map);
  return mapped;
}

const repositories = new Map<string, string | undefined>();

/** What moves along with a project: its git repository, else its own folder, or the one around its configuration's. */
function repositoryOf(folder: string): string | undefined {
  if (!repositories.has(folder)) {
    const embedded = /^(.*)\/\.pulumi-tmpl(?:\/|$)/s.exec(folder)?.[1];
    const above = [folder, ...parentsOf(folder)].filter((each) => each !== homedir());
    const holding = (...names: string[]): string | undefined =>
      above.find((each) => names.some((name) => existsSync(join(each, name))));
    const own =
      embedded === undefined ? holding("Pulumi.yaml", "Pulumi.yml") : above.find((each) => each === dirname(embedded));
    repositories.set(folder, holding(".git") ?? own ?? embedded);
  }
  return repositories.get(folder);
}
