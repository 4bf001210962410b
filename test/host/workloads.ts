// Two versions of a service's paths, between which a rig goes back and forth. In each, the file `main` holds its name.
import type { EntrySettings } from "../../provider/plan/types.js";

export type Version = "A" | "B";

export interface Workload {
  /** Makes what the site holds at first. */
  prepare: string;
  /** By name: a file's text, or nothing for another kind, and its settings. */
  declared(version: Version, site: string): Record<string, [string | undefined, EntrySettings?]>;
  /** What the site then holds, apart from the files' texts. `mode` stands for the mode of that path. */
  beside(version: Version, site: string): Record<string, string>;
  /** Paths that change their kind, and so are missing for a moment. */
  changing: string[];
}

/** Going from one version to the other replaces, creates, removes, restores, links, streams and changes a mode. */
export const files: Workload = {
  prepare: "printf theirs >taken",
  declared(version, site) {
    const link = { symlink: `${site}/link` };
    return {
      main: [version, { owner: "7", validate: "true", ...(version === "A" && link) }],
      binary: [`${version}\0`.repeat(33_000)],
      mode: ["same", { mode: version === "A" ? "600" : "644" }],
      ...(version === "A" ? { taken: ["ours"] } : { "sub/new": ["new", link] }),
    };
  },
  beside: (version, site) =>
    version === "A"
      ? { link: `-> ${site}/main`, mode: "600" }
      : { link: `-> ${site}/sub/new`, mode: "644", taken: "theirs", sub: "folder" },
  changing: [],
};

/** Going to B purges a tree, changes a folder's mode, and turns a folder into a link to one with the same file. */
export const kinds: Workload = {
  prepare: "mkdir -p mode/old other; printf stray >mode/old/a; printf same >other/a",
  declared: (version) => ({
    main: [version],
    ...(version === "A"
      ? {
          mode: [undefined, { kind: "folder", mode: "750" }],
          shape: [undefined, { kind: "folder" }],
          "shape/a": ["same"],
        }
      : {
          mode: [undefined, { kind: "folder", mode: "700", purge: true }],
          shape: [undefined, { kind: "link", to: "other" }],
        }),
  }),
  beside: (version) => ({
    ...{ other: "folder", "other/a": "same" },
    ...(version === "A"
      ? { mode: "750", "mode/old": "folder", "mode/old/a": "stray", shape: "folder" }
      : { mode: "700", shape: "-> other" }),
  }),
  changing: ["shape"],
};
