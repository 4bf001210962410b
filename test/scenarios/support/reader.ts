// Follows a page of the manual as its reader would, on a machine from which `ssh web1` works.
import { expect } from "vitest";
import { readPage } from "../../support/manual.js";
import { type Folder, servers } from "./project.js";

const NGINX = "pid /run/nginx.pid; events {} http { access_log off; include conf.d/*.conf; }";

/** Hosts whose nginx runs, listens nowhere, and is reloaded by `systemctl`. */
export async function nginxHosts(hosts: number) {
  const sshd = await servers({ hosts, separate: true });
  const script = `echo '${NGINX}' >/etc/nginx/nginx.conf; rm -f /etc/nginx/conf.d/*; nginx </dev/null >/dev/null 2>&1
    mkdir /run/sbin; printf '#!/bin/sh\\nexec nginx -s reload\\n' >/run/sbin/systemctl; chmod +x /run/sbin/systemctl
    mount --bind /run/sbin /usr/local/sbin; cp ${sshd.sshConfig} /etc/ssh/ssh_config`;
  await Promise.all(sshd.hosts.map((host) => sshd.run(script, host)));
  return sshd;
}

/**
 * Writes each block that follows a file's name, and runs each of `sh` and `console`. The lines that the page shows
 * after a command must begin lines of its output, in order; `…` stands for any text. Gives how many were checked.
 */
export async function followPage(text: string, sshd, project: Folder) {
  const script = [enter(project)];
  const shown: [command: string, lines: string[]][] = [];
  for (const [, file, language, code] of text.matchAll(/(?:`([^`\n]+)`:\n\n)?^```(\w+)\n(.*?)^```$/gms)) {
    if (language === "sh") script.push(code);
    else if (language !== "console") script.push(`cat >${file} <<'END'\n${code}END`);
    else
      for (const [command, ...lines] of code
        .split(/^\$ /m)
        .slice(1)
        .map((part) => part.trimEnd().split("\n"))) {
        script.push("echo '<command>'", command);
        shown.push([command, lines]);
      }
  }
  project.write({ ".home/script": script.join("\n") });
  const output = await sshd.run(`sh -e ${project.path(".home/script")} </dev/null 2>&1 || echo "<failed>"`);
  expect(output).not.toContain("<failed>");
  const outputs = output.split("<command>\n").slice(1);
  for (const [index, [command, lines]] of shown.entries()) {
    const patterns = lines.map((line) => line.replace(/[^\w …]/g, "\\$&").replace(/ ?… ?/g, ".*"));
    expect(outputs[index], command).toMatch(new RegExp(patterns.map((each) => `^${each}`).join("[^]*"), "m"));
  }
  return shown.flatMap(([, lines]) => lines).length;
}

/** The lines that give a script, run on a host, the project's environment and folder. */
export function enter({ env, root }: Folder) {
  return [...Object.entries(env).map(([name, value]) => `export ${name}='${value}'`), `cd ${root}\n`].join("\n");
}

/** A page up to one of its headings. */
export function pageBefore(page: string, heading: string) {
  return readPage(page).split(`\n## ${heading}\n`)[0];
}
