// What the folders above a location mean for it: its place, its group, and whether other users can get at it.

import { parentsOf } from "../common/index.js";
import type { FolderEntry, Observation } from "../plan/index.js";
import { parseStat, type Stat } from "./tool-output.js";

type Setting = Pick<Observation, "place" | "folderGroup" | "exposure">;

const [setgid, sticky, writableByOthers] = [0o2000, 0o1000, 0o022];

export class SeenFolders {
  /** Tells this machine, since it was started, from every other. */
  kernel = "";
  /** The user that we work as. */
  uid = 0;
  gid = 0;
  private readonly stats = new Map<string, Stat>();

  /** `stats` has a line for each of the paths. */
  add(stats: string, paths: string[]): void {
    const lines = stats.split("\n");
    for (const [at, path] of paths.entries()) this.stats.set(path === "/" ? "" : path, parseStat(lines[at]));
  }

  above(location: string): Setting {
    const parents = [...parentsOf(location), ""];
    const existing = parents.filter((parent) => this.stats.has(parent));
    const [nearest] = existing;
    const stat = this.stats.get(nearest);
    if (!stat) return {};
    const outermost = existing.findLastIndex((folder) => this.isOpen(folder, folder !== nearest));
    return {
      place: `${this.kernel} ${stat.device}:${stat.inode}${location.slice(nearest.length)}`,
      folderGroup: stat.mode & setgid ? { gid: stat.gid, group: stat.group } : undefined,
      exposure:
        outermost < 0
          ? undefined
          : {
              isOpen: this.isOpen(nearest, false),
              keeper: this.isTrusted(stat.uid) ? undefined : stat.uid,
              loose: parents.slice(0, parents.indexOf(existing[outermost])),
            },
    };
  }

  /** The folder at a location, unless it is as one that we make for a path. */
  unusualAt(location: string): FolderEntry | undefined {
    const stat = this.stats.get(location);
    if (stat?.type !== "folder" || (stat.uid === this.uid && stat.gid === this.gid && stat.mode === 0o755))
      return undefined;
    const { uid, gid, owner, group, mode } = stat;
    return { kind: "folder", uid, gid, owner, group, mode };
  }

  /** The opposite of `is_closed` in sh/paths.sh. */
  private isOpen(folder: string, isAbove: boolean): boolean {
    const { type, uid, mode } = this.stats.get(folder) as Stat;
    const isShared = (mode & writableByOthers) !== 0 && !(isAbove && mode & sticky);
    return type !== "folder" || !this.isTrusted(uid) || isShared;
  }

  private isTrusted(uid: number): boolean {
    return uid === 0 || uid === this.uid;
  }
}
