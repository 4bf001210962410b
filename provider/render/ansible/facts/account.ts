/** The user that the script ran as, and what that user's login finds. */

import { Dict, textOf, type Value } from "../../../python/index.js";
import { type Facts, Gap, mapOf, wholeNumber } from "./gaps.js";
import { cut, type Report, words } from "./report.js";

/** Ansible's own way of starting a module sets these: its shells, its terminal, and Python's choice of a locale. */
const SET_BY_ANSIBLE = words("_ SHLVL PWD OLDPWD SUDO_COMMAND SSH_TTY TERM LC_CTYPE");

export function accountFacts(report: Report): Facts {
  const name = report.text("login");
  const entries = report.lines("passwd").map((line) => line.split(":"));
  const entry = entries.find((fields) => fields[0] === name && fields.length === 7);
  const unlisted = new Gap("the user is not in the host's list of accounts");
  const id = (kind: string): string | undefined => new RegExp(`(?:^| )${kind}=(\\d+)`).exec(report.text("id"))?.[1];
  return {
    user_id: name || unlisted,
    user_uid: entry ? wholeNumber(entry[2]) : unlisted,
    user_gid: entry ? wholeNumber(entry[3]) : unlisted,
    user_gecos: entry?.[4] ?? unlisted,
    user_dir: entry?.[5] ?? unlisted,
    user_shell: entry?.[6] ?? unlisted,
    real_user_id: wholeNumber(id("uid")),
    effective_user_id: wholeNumber(id("euid") ?? id("uid")),
    real_group_id: wholeNumber(id("gid")),
    effective_group_id: wholeNumber(id("gid")),
    env: report.succeeded("env") ? environment(report.raw("env")) : new Gap("the host cannot list its environment"),
    python_version: new Gap("no Python is run on the host"),
  };
}

function environment(text: string): Dict {
  const variables = new Dict(SET_BY_ANSIBLE.map((name) => [name, new Gap("it depends on how Ansible logs in")]));
  for (const [name, value] of text.split("\0").map((entry) => cut(entry, "="))) {
    if (value !== undefined && !variables.has(name)) variables.set(name, value);
  }
  return variables;
}

/** What the path of the Python that Ansible would choose tells about it. */
export function pythonFact(report: Report, interpreter: Value | undefined): Value {
  const chosen = interpreter === undefined ? "auto" : (textOf(interpreter) ?? "");
  const discovered = /^auto(?:_legacy)?(?:_silent)?$/.test(chosen);
  const path = discovered ? report.text("python") : chosen;
  // Elsewhere, as among pyenv's shims, it may be a script that starts another.
  const match = /^(?:\/usr(?:\/local)?)?\/(?:s?bin\/|libexec\/platform-)python(?:3(?:\.(\d+))?)?$/.exec(path);
  const unknown = new Gap("no Python is run on the host");
  if (!match) return unknown;
  const minor = match[1] ? Number(match[1]) : unknown;
  return mapOf({
    version: mapOf({ major: 3, minor, micro: unknown, releaselevel: unknown, serial: unknown }),
    version_info: unknown,
    executable: path,
    has_sslcontext: unknown,
    type: unknown,
  });
}
