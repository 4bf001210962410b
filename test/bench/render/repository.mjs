// Generates a repository shaped like real dotfiles: mostly literal text, with values, conditions and a few loops.
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export const HOSTS = ["desktop", "laptop", "media", "server", "work"];
export const INCLUDES = 28;
export const FILES = 83;

const APPS = INCLUDES - 3;
const SCRIPTS = 25;
const IMAGES = FILES - 2 * APPS - SCRIPTS;

const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");
const noise = (seed, bytes) => createHash("shake256", { outputLength: bytes }).update(seed).digest();

const MACROS = `{% macro header(name, mark="#") %}{{ mark }} {{ name }} for {{ hostname }}. Generated: do not edit.{% endmacro %}
{% macro switch(value) %}{{ "on" if value else "off" }}{% endmacro %}
`;

export function writeRepository(root) {
  const write = (path, content) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  };
  for (const [index, host] of HOSTS.entries()) write(`config/${host}.yaml`, hostFile(index));
  write(
    "config/shared/colors.yaml",
    `colors:\n${lines(24, (n) => `  color${n}: "#${noise(`${n}`, 3).toString("hex")}"`)}`,
  );
  write("config/shared/user.yaml", "user:\n  name: Zoë\n  editor: vim\nfont:\n  family: Iosevka\n  size: 11.0\n");
  write(
    "config/shared/files.yaml",
    'files:\n  - dst: "scripts/*.sh"\n    chmod: "+x"\n  - dst: "images/*"\n    translate: false\n',
  );
  write("templates/macros.j2", MACROS);
  for (let app = 0; app < APPS; app++) {
    write(`config/apps/app${app}.yaml`, appFile(`app${app}`));
    write(`templates/app${app}/config`, mainTemplate(`app${app}`));
    write(`templates/app${app}/theme.j2`, themeTemplate(app));
  }
  for (let script = 0; script < SCRIPTS; script++) write(`templates/scripts/task${script}.sh`, scriptTemplate(script));
  for (let image = 0; image < IMAGES; image++) write(`templates/images/${image}.png`, noise(`${image}`, 2048 << image));
}

function hostFile(index) {
  return `include:\n  - "shared/*.yaml"\n  - "apps/*.yaml"\nhas_battery: ${index % 2 ? "yes" : "no"}\nscale: 1.${index}
monitors:\n${lines(1 + (index % 3), (n) => `  - name: DP-${n}\n    width: ${1920 + 640 * n}\n    primary: ${n === 0}`)}`;
}

function appFile(name) {
  return `# Settings of ${name}.
${name}:
  enabled: yes
  timeout: 30
  options:\n${lines(12, (n) => `    option_${n}: ${[n * 8, `"${name} ${n}"`, "on", "0.5"][n % 4]}`)}\
  keys:\n${lines(6, (n) => `    - key: super+${n}\n      action: "${name} --slot ${n}"`)}
files:
  - dst: ${name}/config
  - dst: ${name}/theme
    src: ${name}/theme.j2
    variant: dark
`;
}

function mainTemplate(name) {
  return `{% import "macros.j2" as common %}
{{ common.header(file) }}
font = {{ font.family }} {{ (font.size * scale) | round(1) }}
enabled = {{ common.switch(${name}.enabled) }}
${lines(50, (n) => (n % 3 ? `default_${n} = ${name}-${n}` : `# What the next settings of ${name} are for.`))}\
{% for key, value in ${name}.options.items() %}
{{ key | replace("_", "-") }} = {{ value }}
{% endfor %}
{% for binding in ${name}["keys"] %}
bind {{ binding.key }} exec {{ binding.action }}
{% endfor %}
{% for monitor in monitors %}
output {{ monitor.name }} {{ monitor.width }}{% if monitor.primary %} primary{% endif %}

{% endfor %}
{% if has_battery %}
idle = {{ ${name}.timeout // 2 }}
{% else %}
idle = {{ ${name}.timeout | default(60) }}
{% endif %}
`;
}

function themeTemplate(app) {
  return `; {{ this.variant | title }} theme\n${lines(30, (n) => `part${n} = ${n % 3 ? "inherit" : `{{ colors.color${(n + app) % 24} }}`}`)}`;
}

function scriptTemplate(script) {
  return `#!/bin/sh\nEDITOR={{ user.editor }}\n${lines(25, (n) => `step ${n} "$1" || exit ${script}`)}\
{% if has_battery %}\nsave_power\n{% endif %}\necho "Done, {{ user.name }}"\n`;
}
