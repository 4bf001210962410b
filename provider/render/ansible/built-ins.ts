// The variables that Ansible sets by itself. Any other of the same name beats them.

import { statSync } from "node:fs";
import { hostname, userInfo } from "node:os";
import { basename, dirname } from "node:path";
import { remember } from "../../common/index.js";
import { ansibleSearchPath, ansibleSetting } from "../../config/index.js";
import { Deferred, Lacking } from "../../jinja/index.js";
import { Dict, PyDateTime, unsupported, type Value } from "../../python/index.js";
import type { Templar } from "./templar.js";
import type { Ground } from "./types.js";

type Table = Record<string, (ground: Ground, templar: Templar) => Value | undefined>;

const VERSION = { string: "2.19.0", full: "2.19.0", major: 2, minor: 19, revision: 0 };

const HOSTS_OF_PLAY = ["ansible_play_hosts", "ansible_play_hosts_all", "ansible_play_batch", "play_hosts"];

const notices = new WeakMap<object, Value>();

/** Those that `hostvars` has too. */
const OF_HOST: Table = {
  playbook_dir: ({ around }) => around.baseDir,
  inventory_dir: ({ target: { inventory } }) => (inventory === undefined ? null : folderOf(inventory)),
  inventory_file: ({ target: { inventory } }) =>
    inventory === undefined ? null : folderOf(inventory) === inventory ? lacking("inventory_file") : inventory,
  ansible_version: () => new Dict(Object.entries(VERSION)),
  ansible_check_mode: () => false,
  ansible_diff_mode: () => false,
  ansible_verbosity: () => 0,
  ansible_run_tags: () => ["all"],
  ansible_skip_tags: () => [],
  ...lackingAll("ansible_playbook_python ansible_config_file ansible_forks ansible_inventory_sources"),
};

const OF_TASK: Table = {
  ...OF_HOST,
  ansible_managed: ({ around }) => remember(notices, around, () => noticeOf(around.baseDir)),
  role_path: (_, { scope }) => scope.setting.roles[0],
  role_name: (_, { scope }) => scope.setting.roles[0] && basename(scope.setting.roles[0]),
  ansible_role_name: (_, { scope }) => scope.setting.roles[0] && basename(scope.setting.roles[0]),
  ansible_search_path: ({ around }, { scope }) => ansibleSearchPath(scope.setting.roles, around.baseDir),
  ansible_host: (_, templar) => templar.declared("ansible_ssh_host") ?? templar.declared("inventory_hostname"),
  ansible_user: (_, templar) => templar.declared("ansible_ssh_user"),
  ansible_port: (_, templar) => templar.declared("ansible_ssh_port"),
  ansible_connection: ({ target }) => (target.isThisMachine ? "local" : "ssh"),
  environment: () => [],
  ...Object.fromEntries(HOSTS_OF_PLAY.map((name) => [name, (ground: Ground) => hostsOfPlay(name, ground)])),
  // These depend on the play, of which nothing is left here.
  ...lackingAll(`ansible_play_name role_names
    ansible_role_names ansible_play_role_names ansible_dependent_role_names ansible_collection_name role_uuid
    ansible_current_hosts ansible_failed_hosts ansible_shell_executable ansible_shell_type ansible_timeout
    ansible_pipelining ansible_module_compression`),
};

export const builtInNames = { ofHost: Object.keys(OF_HOST), ofTask: Object.keys(OF_TASK) };

export function builtIn(name: string, isOfTask: boolean, ground: Ground, templar: Templar): Value | undefined {
  const table = isOfTask ? OF_TASK : OF_HOST;
  return Object.hasOwn(table, name) ? table[name](ground, templar) : undefined;
}

/** What a template's file sees of itself. `name` is what it was asked for by. */
export function templateVariables(
  name: string,
  path: string,
  destination: string | null,
  ground: Ground,
): Map<string, Value> {
  const unsteady = (variable: string, make: () => Value): [string, Value] => [
    variable,
    new Deferred(() => {
      ground.around.noteVarying(variable);
      return make();
    }),
  ];
  return new Map([
    ["template_path", name],
    ["template_fullpath", path],
    ["template_destpath", destination],
    ["template_host", new Deferred(hostname)],
    ["template_uid", new Deferred(() => ownerOf(path))],
    ["template_mtime", new Deferred(() => localTime(statSync(path).mtime))],
    unsteady("template_run_date", () => localTime(new Date())),
  ]);
}

/** Python's time without a zone. */
export function localTime(date: Date, isUtc = false): PyDateTime {
  const at = isUtc ? date : new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  const day = [at.getUTCFullYear(), at.getUTCMonth() + 1, at.getUTCDate()] as const;
  return new PyDateTime(
    ...day,
    at.getUTCHours(),
    at.getUTCMinutes(),
    at.getUTCSeconds(),
    at.getUTCMilliseconds() * 1000,
  );
}

/** Ansible fills `{file}`, `%Y` and the like in a notice from its ansible.cfg, which 2.19 deprecates. */
function noticeOf(baseDir: string): Value {
  const { value = "Ansible managed", origin } =
    ansibleSetting("ansible_managed", baseDir, { environment: false }) ?? {};
  if (!/[{}%]/.test(value)) return value;
  return new Lacking(
    {},
    unsupported(`a placeholder in the ansible_managed of ${origin}, unless you set the variable,`),
  );
}

export function lacking(name: string): Lacking {
  return new Lacking({}, unsupported(`Ansible's variable '${name}', unless you set it,`));
}

/** With more than one host, a file would change with `--limit`, and with the stack that happens to render it. */
function hostsOfPlay(name: string, { target }: Ground): Value {
  const hosts = Object.keys(target.vars.hostvars ?? {});
  return hosts.length === 1 ? hosts : lacking(name);
}

function lackingAll(names: string): Table {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, () => lacking(name)]));
}

function folderOf(path: string): string {
  return statSync(path).isDirectory() ? path : dirname(path);
}

/** Node can name only the user that it runs as. */
function ownerOf(path: string): Value {
  const { uid } = statSync(path);
  return uid === process.getuid?.() ? userInfo().username : uid === 0 ? "root" : lacking("template_uid");
}
