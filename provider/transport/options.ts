// Parses and checks a connection as the user wrote it.

import { isIPv6 } from "node:net";
import { ExitCode, JOURNAL_FOLDER, TmplError } from "../common/index.js";
import { closestName } from "./spelling.js";
import type { ConnectionOptions, SshEndpoint } from "./types.js";

interface Field {
  expected: string;
  accepts(value: unknown): boolean;
}

// Names reach ssh's arguments and, through ProxyCommand's %h and %r, a shell.
const HOST = /^(?!-)[\p{L}\p{N}_.:%+=/-]+$/u;
const USER = /^(?!-)[^\p{Cc}'"`;&<>|(){}$]+\$?$/u;

const text: Field = { expected: "text", accepts: (value) => typeof value === "string" && !value.includes("\0") };
const line: Field = { expected: "one line of text", accepts: matches(/^[^\0\r\n]*$/) };
const path: Field = { expected: "a path", accepts: matches(/^[^\0\r\n]+$/) };

const ENDPOINT_FIELDS: Record<keyof SshEndpoint, Field> = {
  host: { expected: "a host's name or address", accepts: matches(HOST) },
  port: { expected: "a whole number from 1 to 65535", accepts: wholeNumber(1, 65535) },
  user: { expected: "a user's name", accepts: matches(USER) },
  password: text,
  privateKey: text,
  privateKeyPassword: text,
  agentSocketPath: path,
  dialErrorLimit: { expected: "a whole number, or -1 for no limit", accepts: wholeNumber(-1, Infinity) },
  perDialTimeout: {
    expected: "a number of seconds from 0 to 86400",
    accepts: (value) => typeof value === "number" && value >= 0 && value <= 86_400,
  },
  hostKey: { expected: 'a public key such as "ssh-ed25519 AAAA…"', accepts: matches(/(^|\s)AAAA[\w+/]{20,}/) },
  identityFile: path,
};

const CONNECTION_FIELDS: Record<keyof ConnectionOptions, Field> = {
  ...ENDPOINT_FIELDS,
  proxy: { expected: "a jump host", accepts: () => true },
  sshConfig: path,
  hostKeyPolicy: { expected: '"strict" or "accept-new"', accepts: matches(/^(strict|accept-new)$/) },
  sudo: {
    expected: "true, false or a user's name",
    accepts: (value) => typeof value === "boolean" || matches(USER)(value),
  },
  sudoPassword: line,
  sudoMethod: { expected: '"sudo" or "doas"', accepts: matches(/^(sudo|doas)$/) },
  journal: { expected: JOURNAL_FOLDER.expected, accepts: matches(JOURNAL_FOLDER.pattern) },
};

/**
 * Checks a connection and gives its full form, with the fields in a fixed order and none undefined.
 * An error names fields and never shows a value, since any of them may be a secret.
 */
export function parseConnection(connection: unknown): ConnectionOptions {
  const options: ConnectionOptions = parseFields(connection, CONNECTION_FIELDS, "connection");
  if (options.proxy !== undefined) options.proxy = parseFields(options.proxy, ENDPOINT_FIELDS, "connection.proxy");
  return options;
}

function parseFields(value: unknown, fields: Record<string, Field>, where: string): SshEndpoint {
  const given = typeof value === "string" ? splitAddress(value.trim(), where) : value;
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    throw invalid(`${where} must be "[user@]host[:port]", "local", or an object with a host.`);
  }
  const values = new Map<string, unknown>(
    Object.entries(given).filter(([, item]) => item !== undefined && item !== null),
  );
  const host = values.get("host");
  if (typeof host === "string") values.set("host", host.replace(/^\[(.*)\]$/, "$1"));
  const port = values.get("port");
  if (typeof port === "string" && /^\d+$/.test(port)) values.set("port", Number(port));

  const mistakes = [...values].flatMap(([name, item]) => findMistake(name, item, fields) ?? []);
  if (host === undefined) mistakes.push("host is missing: give the name or address to connect to.");
  if (mistakes.length > 0) throw invalid(mistakes.map((mistake) => `${where}.${mistake}`).join("\n"));

  const known = Object.keys(fields).filter((name) => values.has(name));
  return { host: "", ...Object.fromEntries(known.map((name) => [name, values.get(name)])) };
}

function findMistake(name: string, value: unknown, fields: Record<string, Field>): string | undefined {
  const field = Object.hasOwn(fields, name) ? fields[name] : undefined;
  if (field === undefined) {
    const names = Object.keys(fields);
    const closest = closestName(name, names);
    return `${name} is not a field. ${closest ? `Did you mean ${closest}?` : `The fields are ${names.join(", ")}.`}`;
  }
  if (name === "host" && typeof value === "string" && /@|^[^:]*:[^:]*$/.test(value)) {
    return "host must be only a name or address: user and port are fields of their own.";
  }
  return field.accepts(value) ? undefined : `${name} must be ${field.expected}.`;
}

function splitAddress(address: string, where: string): Record<string, string | undefined> {
  const bare = address.replace(/^ssh:\/\/(.*?)\/?$/, "$1");
  const at = bare.lastIndexOf("@");
  const user = at < 0 ? undefined : bare.slice(0, at);
  const rest = bare.slice(at + 1);
  if (user?.includes(":"))
    throw invalid(`${where} cannot hold a password: use the object form and its password field.`);
  if (/:.*:/.test(rest) && isIPv6(rest)) return { user, host: rest };
  const [, host, port] = /^(\[[^\]]+\]|[^:]+)(?::([^:]*))?$/.exec(rest) ?? [];
  if (host === undefined) throw invalid(`${where} must be "[user@]host[:port]", with an IPv6 address in brackets.`);
  return { user, host, port };
}

function matches(pattern: RegExp): (value: unknown) => boolean {
  return (value) => typeof value === "string" && pattern.test(value);
}

function wholeNumber(least: number, most: number): (value: unknown) => boolean {
  return (value) => typeof value === "number" && Number.isInteger(value) && value >= least && value <= most;
}

function invalid(message: string): TmplError {
  return new TmplError(ExitCode.config, message);
}
