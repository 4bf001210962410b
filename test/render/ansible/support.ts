import { Site } from "../support.js";

export const site = (yaml, files = {}) => new Site({ "tmpl.yaml": `dialect: ansible\n${yaml}`, ...files });

/** A repository whose only file, /t, has this template. */
export const one = (template, yaml = "", files = {}) =>
  site(`${yaml}\nfiles: [{ file: /t, src: t.j2 }]`, { "templates/t.j2": template, ...files });

/** The files of a role. */
export const role = (name, yaml, defaults = "", vars = "") => ({
  [`${name}/tmpl.yaml`]: yaml,
  [`${name}/defaults/main.yml`]: defaults,
  [`${name}/vars/main.yml`]: vars,
});

/** The YAML of a file that holds an expression's value. */
export const printing = (path, expression) => `files: [{ file: ${path}, content: "{{ ${expression} }}" }]`;
