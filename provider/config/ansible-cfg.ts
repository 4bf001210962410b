// Reads the `[defaults]` of the ansible.cfg that Ansible would use.

import { dirname, join, resolve } from "node:path";
import { ExitCode, expandHome } from "../common/index.js";
import { isFile, statusOf } from "./status.js";
import { readText } from "./text.js";

interface AnsibleSetting {
  value: string;
  /** The file, or else the environment variable, that has it. */
  origin: string;
  /** What a relative path in it starts from. */
  folder: string;
}

/** `ANSIBLE_KEY` beats the file. `base` is the playbook's folder, where Ansible is usually run. */
export function ansibleSetting(key: string, base: string, { environment = true } = {}): AnsibleSetting | undefined {
  const variable = `ANSIBLE_${key.toUpperCase()}`;
  const given = environment ? process.env[variable] : undefined;
  if (given) return { value: given, origin: variable, folder: "." };
  const file = findFile(base);
  const value = file === undefined ? undefined : defaultsOf(readText(file)).get(key);
  return file === undefined || value === undefined ? undefined : { value, origin: file, folder: dirname(file) };
}

function findFile(base: string): string | undefined {
  const named = expandHome(process.env.ANSIBLE_CONFIG ?? "");
  // Anyone could have put a file in a folder that all may write to.
  const near = [".", base].filter((folder) => ((statusOf(folder, ExitCode.config)?.mode ?? 0) & 0o002) === 0);
  return [
    ...(named ? [named, join(named, "ansible.cfg")] : []),
    ...near.map((folder) => resolve(folder, "ansible.cfg")),
    expandHome("~/.ansible.cfg"),
    "/etc/ansible/ansible.cfg",
  ].find((path) => isFile(path, ExitCode.config));
}

/** As Python's configparser reads it: a line that is indented further continues the value above it. */
function defaultsOf(text: string): Map<string, string> {
  const values = new Map<string, string>();
  let isWanted = false;
  let last: { key: string; indent: number } | undefined;
  for (const line of text.split(/\r?\n/).filter((each) => !/^\s*[#;]/.test(each))) {
    const content = line.replace(/\s;.*/, "").trim();
    const indent = line.search(/\S/);
    const [, key, value] = /^([^[].*?)\s*[=:]\s*(.*)$/.exec(content) ?? [];
    if (last && (content === "" || indent > last.indent)) {
      if (isWanted) values.set(last.key, `${values.get(last.key)}\n${content}`);
    } else if (key !== undefined) {
      last = { key: key.toLowerCase(), indent };
      if (isWanted) values.set(last.key, value);
    } else if (content.startsWith("[")) [isWanted, last] = [content.startsWith("[defaults]"), undefined];
  }
  return new Map([...values].map(([key, value]) => [key, value.trimEnd().replace(/^(["'])(.*)\1$/s, "$2")]));
}
