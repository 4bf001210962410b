// Turns the `ansible_*` variables of a host into the options of its connection.

import { resolveLocal } from "../common/index.js";
import { Decrypted, holdsVaulted, Unsafe, Wrapped } from "../config/index.js";
import type { Value } from "../python/index.js";
import { parseConnection } from "../transport/index.js";
import type { ConnectionOptions } from "../transport/types.js";
import type { Variables } from "./inventory.js";
import { Locked, openedText } from "./locked.js";
import { mistake } from "./mistakes.js";

/** Ansible's names for each setting, after `ansible_`. The first one that is set wins. */
const SETTINGS = {
  connection: ["connection"],
  host: ["ssh_host", "host"],
  port: ["ssh_port", "port"],
  user: ["ssh_user", "user"],
  identityFile: ["ssh_private_key_file", "private_key_file"],
  commonArguments: ["ssh_common_args"],
  extraArguments: ["ssh_extra_args"],
  become: ["become"],
  becomeMethod: ["become_method"],
  becomeUser: ["sudo_user", "become_user"],
} as const;

const CREDENTIALS = {
  password: ["ssh_password", "ssh_pass", "password"],
  privateKey: ["ssh_private_key", "private_key"],
  privateKeyPassword: ["ssh_private_key_passphrase", "private_key_passphrase"],
  sudoPassword: ["sudo_pass", "become_pass", "become_password"],
} as const;

/** Ansible has no journal, and so no name for one. */
const JOURNAL_KEYS = ["tmpl_journal"];

/** The variables of each setting and credential. */
export const connectionKeys = [...Object.values({ ...SETTINGS, ...CREDENTIALS }).map(keysOf), JOURNAL_KEYS];

const JUMP = /(?:-J\s*|-o\s*ProxyJump[=\s]+)([^\s,]+)(?!\S)/i;
const ACCEPT_NEW = /-o\s*StrictHostKeyChecking[=\s]+accept-new/i;

/** Whether a variable of an inventory says how its host is reached. */
export function isConnectionVariable(name: string): boolean {
  return connectionKeys.some((keys) => keys.includes(name));
}

/** A password or key, of any connection plugin, which templates must never see. */
export function isCredential(name: string): boolean {
  return /^ansible_(\w+_)?(pass|password|passphrase|private_key)$/.test(name);
}

/** The connection that a host's variables describe. They overrule the defaults. */
export function connectionOf(
  name: string,
  vars: Variables,
  defaults: Pick<ConnectionOptions, "sudo" | "journal">,
  warn: (message: string) => void,
): ConnectionOptions {
  const read = (setting: keyof typeof SETTINGS): string | undefined => readSetting(vars, keysOf(SETTINGS[setting]));
  const shown = (setting: keyof typeof SETTINGS): string =>
    isVaulted(vars, SETTINGS[setting]) ? "from a vault" : `"${read(setting)?.replace("ansible.builtin.", "")}"`;
  const credential = (field: keyof typeof CREDENTIALS): string | undefined => {
    const key = findKey(vars, keysOf(CREDENTIALS[field]));
    const text = key === undefined ? undefined : plainText(vars.get(key) ?? null);
    if (key !== undefined && text === undefined) warn(`${key} is encrypted or a template, so it is not used.`);
    return text;
  };

  const user = sudoUser(read, defaults.sudo);
  const become = user
    ? {
        sudo: user,
        sudoPassword: credential("sudoPassword"),
        sudoMethod: sudoMethod(read("becomeMethod"), () => shown("becomeMethod")),
      }
    : {};
  const journal = readSetting(vars, JOURNAL_KEYS) ?? defaults.journal;
  const kind = (read("connection") ?? "ssh").replace("ansible.builtin.", "");
  if (kind === "local") return { host: "local", ...become, journal };
  if (!["ssh", "smart", "paramiko", "paramiko_ssh"].includes(kind)) {
    throw mistake(
      `ansible_connection is ${shown("connection")}, but only ssh and local work. Leave the host out with --limit.`,
    );
  }

  const address = parseConnection(read("host") ?? name);
  const [port, identityFile] = [read("port"), read("identityFile")];
  return {
    host: address.host,
    port: port === undefined ? address.port : Number(port),
    user: read("user") ?? address.user,
    identityFile: identityFile && resolveLocal(process.cwd(), identityFile),
    password: credential("password"),
    privateKey: credential("privateKey"),
    privateKeyPassword: credential("privateKeyPassword"),
    ...readSshArguments(`${read("commonArguments") ?? ""} ${read("extraArguments") ?? ""}`, warn),
    ...become,
    journal,
  };
}

/** The texts of a host's connection that come from a vault, apart from credentials, which are always secret. */
export function vaultedSettingsOf(
  vars: Variables,
  { host, user, sudo, identityFile, proxy }: ConnectionOptions,
): string[] {
  const made: [names: readonly string[], texts: unknown[]][] = [
    [SETTINGS.host, [host, user]],
    [SETTINGS.user, [user]],
    [SETTINGS.becomeUser, [sudo]],
    [SETTINGS.identityFile, [identityFile]],
    [
      [...SETTINGS.commonArguments, ...SETTINGS.extraArguments],
      [proxy?.host, proxy?.user],
    ],
  ];
  return made
    .flatMap(([names, texts]) => (isVaulted(vars, names) ? texts : []))
    .filter((text) => typeof text === "string");
}

function isVaulted(vars: Variables, names: readonly string[]): boolean {
  return keysOf(names).some((key) => holdsVaulted(vars.get(key)));
}

function sudoUser(
  read: (setting: keyof typeof SETTINGS) => string | undefined,
  fallback: ConnectionOptions["sudo"],
): ConnectionOptions["sudo"] {
  const become = read("become") ?? String(Boolean(fallback));
  if (/^(false|no|n|off|f|0)$/i.test(become)) return undefined;
  if (!meansTrue(become)) throw mistake("ansible_become must be true or false.");
  const user = read("becomeUser") ?? (fallback || true);
  return user === "root" ? true : user;
}

/** `sudo` is Ansible's default, and so stands for ours. */
function sudoMethod(given: string | undefined, shown: () => string): ConnectionOptions["sudoMethod"] {
  const method = given ?? "sudo";
  if (/^(ansible\.builtin\.)?sudo$/.test(method)) return undefined;
  if (/^(community\.general\.)?doas$/.test(method)) return "doas";
  throw mistake(`ansible_become_method is ${shown()}, but only sudo and doas work. Use one, or log in as that user.`);
}

function readSshArguments(text: string, warn: (message: string) => void): Partial<ConnectionOptions> {
  const words = text.replace(/['"]/g, "");
  const jump = JUMP.exec(words)?.[1];
  if (words.replace(JUMP, "").replace(ACCEPT_NEW, "").trim() !== "") {
    warn(
      "Of ansible_ssh_common_args and ansible_ssh_extra_args, only one jump host and " +
        "StrictHostKeyChecking=accept-new are used. Put the other options in your SSH configuration.",
    );
  }
  return {
    proxy: jump === undefined || jump === "none" ? undefined : parseConnection(jump),
    hostKeyPolicy: ACCEPT_NEW.test(words) ? "accept-new" : undefined,
  };
}

function readSetting(vars: Variables, keys: readonly string[]): string | undefined {
  const key = findKey(vars, keys);
  if (key === undefined) return undefined;
  const text = plainText(vars.get(key) ?? null);
  if (text === undefined)
    throw mistake(`${key} must be a plain value: it is not rendered, nor decrypted without a password.`);
  return text;
}

function keysOf(names: readonly string[]): string[] {
  return names.map((name) => `ansible_${name}`);
}

/** The first of these variables that is set. */
export function findKey(vars: Variables, keys: readonly string[]): string | undefined {
  const isSet = (value: Value): boolean =>
    value instanceof Decrypted || value instanceof Unsafe ? isSet(value.openOutsideDialect()) : (value ?? "") !== "";
  return keys.find((key) => isSet(vars.get(key) ?? null));
}

function plainText(value: Value): string | undefined {
  if (value instanceof Locked) return undefined;
  // A password that is `!vault` or `!unsafe` may well have `{{` in it.
  if (value instanceof Wrapped) return value.holdsTemplates ? plainText(value.open()) : openedText(value);
  if (typeof value === "object" && (Array.isArray(value) || value?.typeName !== "float")) return undefined;
  return /\{\{.*\}\}|\{%.*%\}/s.test(String(value)) ? undefined : String(value);
}

/** Whether Ansible reads the text as true. */
export function meansTrue(text: string): boolean {
  return /^(true|yes|y|on|t|1)$/i.test(text);
}
