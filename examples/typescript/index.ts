import * as pulumi from "@pulumi/pulumi";
import * as tmpl from "pulumi-tmpl";

const config = new pulumi.Config();
const connection = config.get("connection") ?? "local";
const output = config.get("output") ?? "~/pulumi-tmpl-typescript";

const stylesheet = new tmpl.File("stylesheet", {
  connection,
  path: `${output}/public/site.css`,
  inline: "h1 { color: {{ color }}; }",
  vars: { color: config.get("color") ?? "teal" },
});

new tmpl.FileSet("app", {
  connection,
  files: {
    // Any resource's output can be a variable: a database's address, a bucket's name, or here another file's digest.
    [`${output}/public/index.html`]: {
      template: "templates/index.html.j2",
      vars: { stylesheet: { path: stylesheet.path, sha256: stylesheet.sha256 } },
    },
    // The secret makes the file secret: encrypted in the state, hidden in diffs, and readable by its owner alone.
    [`${output}/app.env`]: {
      template: "templates/app.env.j2",
      vars: { stack: pulumi.getStack(), password: config.requireSecret("password") },
    },
  },
});

export const stylesheetDigest = stylesheet.sha256;
