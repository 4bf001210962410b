import { InvalidArgumentError, Option } from "commander";
import { JOURNAL_FOLDER } from "../common/index.js";

/** The flags of the commands that work on hosts, as commander gives them. */
export interface Flags {
  hosts?: string[];
  inventory?: string;
  limit?: string;
  sshConfig?: string;
  sudo?: boolean;
  sudoUser?: string;
  journal?: string;
  baseDir?: string;
  output?: string;
  extraVars?: string[];
  vaultPasswordFile?: string[];
  into?: string;
  stack?: string;
  resourcePer?: "file" | "host";
  state?: string;
  backend?: string;
  project?: string;
  parallel: number;
  json?: boolean;
  color: boolean;
  yes?: boolean;
  full?: boolean;
  force?: boolean;
  exitCode?: boolean;
  canary?: string;
  batch?: string;
  rollbackOnFailure?: boolean;
  to?: string;
  paths?: boolean;
  prune?: boolean;
  forget?: boolean;
}

export function hostFlags(): Option[] {
  return inGroup("Hosts:", [
    new Option("-H, --hosts <a,b>", "the hosts (default: this machine)").argParser(appendNames),
    new Option("-i, --inventory <path>", "an Ansible inventory, as a file or a folder"),
    new Option("--limit <pattern>", "only the hosts that match this Ansible pattern"),
    new Option("-F, --ssh-config <file>", "use this in place of ~/.ssh/config"),
    new Option("--sudo", "work as root, through sudo or doas"),
    new Option("--sudo-user <user>", "work as this user, through sudo or doas"),
    new Option("--journal <dir>", "the journal's folder on the hosts: absolute or ~/…").argParser(parseJournal),
    new Option("--parallel <n>", "how many hosts to work on at once").argParser(parseCount).default(32),
  ]);
}

export function fileFlags(): Option[] {
  return inGroup("Files:", [
    new Option("-b, --base-dir <dir>", "where the templates are (default: beside the YAML file)"),
    new Option("-o, --output <dir>", "the folder of relative destinations (default: the home on the host)"),
    vaultFlag(),
  ]);
}

export function stateFlags(): Option[] {
  return inGroup("State:", [
    new Option("--stack <name>", "one stack for the whole fleet (default: a stack for each host)").argParser(
      parseStackName,
    ),
    new Option("--resource-per <unit>", "a resource for each (default: file)").choices(["file", "host"]),
    new Option("--state <dir>", "the state's folder (default: .pulumi-tmpl beside the YAML files)"),
    new Option("--backend <url>", "a shared Pulumi backend (default: PULUMI_BACKEND_URL)"),
    new Option("--project <name>", "the project's name in that backend"),
  ]);
}

export function outputFlags(): Option[] {
  return [new Option("--json", "print the result as JSON"), new Option("--no-color", "plain output")];
}

export const yesFlag = (): Option => new Option("-y, --yes", "do not ask");
export const fullFlag = (): Option => new Option("--full", "show all of a long plan, which a terminal gets folded");
export const extraVarsFlag = (): Option =>
  new Option("-e, --extra-vars <name=value>", "a variable that beats all others, or @FILE of them").argParser(
    (text, earlier: string[] = []) => [...earlier, text],
  );
export const vaultFlag = (): Option =>
  new Option("--vault-password-file <file>", "holds or prints a password of Ansible Vault").argParser(appendPath);
export const forceFlag = (): Option => new Option("--force", "take paths that another stack owns");

function inGroup(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(heading));
}

function appendNames(text: string, earlier: string[] = []): string[] {
  const names = text.split(",").flatMap((name) => name.trim() || []);
  // An empty variable in a script must not come to mean this machine.
  if (names.length === 0) throw new InvalidArgumentError("It names no host.");
  return [...earlier, ...names];
}

function appendPath(text: string, earlier: string[] = []): string[] {
  if (text === "") throw new InvalidArgumentError("It names no file.");
  return [...earlier, text];
}

/** An empty variable in a script must not come to mean the current folder. */
export function parseFolder(text: string): string {
  if (text === "") throw new InvalidArgumentError("It names no folder.");
  return text;
}

function parseStackName(text: string): string {
  const isName = (part: string): boolean => /^(?!\.\.?$)[\w.-]{1,100}$/.test(part);
  if (!text.split("/").every(isName)) throw new InvalidArgumentError('Use only letters, digits, "-", "_" and ".".');
  return text;
}

function parseJournal(text: string): string {
  if (!JOURNAL_FOLDER.pattern.test(text)) throw new InvalidArgumentError(`Give ${JOURNAL_FOLDER.expected}.`);
  return text;
}

function parseCount(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1.");
  return Number(text);
}
