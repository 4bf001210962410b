// What an operator has declared, as plain data, and what the manual says that it means on a host.
import { posix } from "node:path";

export interface Mapping {
  dst: string;
  /** Never used twice, so a file's content tells which edit it came from. */
  text: string;
  chmod?: string;
  chown?: string;
  service?: string;
  symlink?: string;
}

/** One way to reach a machine. The numbers stand for a loopback address and a port, and start at 0. */
export interface Door {
  host: string;
  address: number;
  port: number;
}

export interface Site {
  mappings: Mapping[];
  resourcePer: "file" | "host";
  login: "deploy" | "sudo" | "root";
  /** One for each host. */
  doors: Door[];
  /** The name of the repository's folder. */
  repository: string;
}

/** What stays the same for a whole sequence. */
export interface Layout {
  hosts: string[];
  /** A project of the user's own, or the command's embedded state with one stack or a stack for each host. */
  state: "project" | "embedded" | "embedded per host";
  /** Where addresses and ports are written. */
  routes: "inventory" | "ssh_config";
}

/** The `old` files are there from the start, as are the homes and /home/site. Every other folder has to be made. */
export const PATHS = [
  ...["a", "b", "old1", "old2", "made/c", "made/deep/d"].flatMap((name) => [`~/${name}`, `/home/site/${name}`]),
  "/home/deploy/a",
  "/home/deploy/old1",
];
export const LINKS = ["~/link", "~/links/link", "/home/site/link", "/home/site/made/link"];
export const SERVICES = ["one", "two"];

export const ORIGINAL_TREE = `
  install -d -o deploy -g deploy -m 775 /home/site
  original() { echo "original $1" >"$1"; chown "$2" "$1"; chmod "$3" "$1"; }
  for folder in /home/site /home/deploy; do original $folder/old1 deploy: 664; original $folder/old2 deploy: 700; done
  original /home/root/old1 app: 660
  original /home/root/old2 root: 400`;

export function actingUser({ login }: Site) {
  return login === "deploy" ? "deploy" : "root";
}

export function locate(path: string, user: string) {
  return path.replace(/^~/, `/home/${user}`);
}

export function pathsOf({ dst, symlink }: Mapping) {
  return symlink === undefined ? [dst] : [dst, symlink];
}

/** The folders outside the homes that have to be made. */
export function sharedFolders({ mappings }: Site) {
  const folders = mappings.flatMap(pathsOf).map((path) => posix.dirname(path));
  return ["/home/site/made", "/home/site/made/deep"].filter((made) => folders.some((each) => each.startsWith(made)));
}

/** What each declared path should be, by `host:location`. */
export function declared(site: Site) {
  const wanted = new Map<string, { content?: string; mode?: string; owner?: string; target?: string }>();
  const at = (path) => locate(path, actingUser(site));
  for (const { host } of site.doors) {
    for (const { dst, text, chmod, chown, symlink } of site.mappings) {
      wanted.set(`${host}:${at(dst)}`, { content: `${text} on ${host}`, mode: chmod, owner: chown });
      if (symlink) wanted.set(`${host}:${at(symlink)}`, { target: at(dst) });
    }
  }
  return wanted;
}
