// Makes a folder a project for plain `pulumi up`.

import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { parse, stringify } from "yaml";
import { ExitCode, TmplError } from "../common/index.js";
import { pulumiName } from "./names.js";
import { embeddedName, STATE_FOLDER } from "./project.js";
import { projectFileIn, readSettings } from "./project-files.js";
import { packSelf, tarballName } from "./tarball.js";

const STARTER = {
  "config/tmpl.yaml": "greeting: Hello\n\nfiles:\n  - { src: hello.txt.j2, dst: pulumi-tmpl-hello.txt }\n",
  "config/hello.txt.j2": "{{ greeting }} from {{ hostname }}.\n\n",
  ".gitignore": "node_modules/\n",
};

export interface NewProject {
  /** Each of the project's files, and whether it was there already. */
  files: { path: string; kept: boolean }[];
  /** What npm must install, for a folder that has a package.json of its own. */
  packages: string[];
}

/** Adds what is missing, and never touches a file that is there. */
export function initProject(folder: string): NewProject {
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new TmplError(ExitCode.usage, `${folder} is not a folder.`);
  }
  mkdirSync(folder, { recursive: true });
  const found = findConfiguration(folder);
  // The package is in no registry, and its place on this machine means nothing to a clone.
  const tarball = hasPortableDependency(folder) ? undefined : tarballName();
  const contents: Record<string, string | typeof packSelf> = {
    ...projectFiles(folder, found ?? "config"),
    ...(tarball && { [tarball]: packSelf }),
    ...(found === undefined && STARTER),
  };
  const files = Object.entries(contents).map(([path, content]) => {
    if (existsSync(join(folder, path))) return { path, kept: true };
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    if (typeof content === "string") writeFileSync(join(folder, path), content, { flag: "wx" });
    else content(join(folder, path));
    return { path, kept: false };
  });
  return { files, packages: tarball ? [`./${tarball}`, `@pulumi/pulumi@${sdkVersion()}`] : [] };
}

/** Whether the folder's package.json gets this package from a place that a clone has too. */
function hasPortableDependency(folder: string): boolean {
  const { dependencies, devDependencies } = readSettings(join(folder, "package.json"));
  const source = { ...Object(dependencies), ...Object(devDependencies) }["pulumi-tmpl"];
  return typeof source === "string" && source !== `file:${tarballName()}` && !/^(file:)?(\/|~\/|\.\.\/)/.test(source);
}

function projectFiles(folder: string, config: string): Record<string, string> {
  // Hosts know a path's owner by its project, so one that `up` has used already keeps its name.
  const state = join(folder, config, STATE_FOLDER);
  const name = existsSync(join(state, "Pulumi.yaml")) ? embeddedName(state) : pulumiName(basename(folder));
  const templates = config !== "." && isMkdotLayout(folder, config) ? { baseDir: { value: "templates" } } : {};
  const project = {
    name,
    runtime: { name: "nodejs", options: { typescript: false } },
    main: "pulumi.cjs",
    config: { config: { value: config }, ...templates },
  };
  const dependencies = { "@pulumi/pulumi": sdkVersion(), "pulumi-tmpl": `file:${tarballName()}` };
  return {
    [basename(projectFileIn(folder) ?? "Pulumi.yaml")]: stringify(project),
    "pulumi.cjs": 'require("pulumi-tmpl/program");\n',
    "package.json": `${JSON.stringify({ private: true, dependencies }, null, 2)}\n`,
  };
}

/** The folder, relative to the repository, whose YAML files map files: the top one, or one just below it. */
function findConfiguration(folder: string): string | undefined {
  const below = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !entry.name.startsWith(".") && entry.name !== "node_modules")
    .map(({ name }) => name);
  return [".", ...below].find((each) => documentsIn(join(folder, each)).some(isConfiguration));
}

function isConfiguration(document: Record<string, unknown>): boolean {
  return [document.files, document.templates, document.include].some(Array.isArray);
}

/** mkdot is given its templates' folder on the command line, so the YAML does not name it. */
function isMkdotLayout(folder: string, config: string): boolean {
  const isMkdot =
    existsSync(join(folder, config)) && documentsIn(join(folder, config)).some(({ templates }) => templates);
  return isMkdot && existsSync(join(folder, "templates"));
}

function documentsIn(folder: string): Record<string, unknown>[] {
  return readdirSync(folder)
    .filter((name) => /\.ya?ml$/.test(name))
    .flatMap((name) => {
      try {
        return [Object(parse(readFileSync(join(folder, name), "utf8"), { logLevel: "silent", uniqueKeys: false }))];
      } catch {
        // Loading the configuration reports this properly.
        return [];
      }
    });
}

/** The SDK that this command runs with, which is known to work on this Node. */
function sdkVersion(): string {
  return (require("@pulumi/pulumi/package.json") as { version: string }).version;
}
