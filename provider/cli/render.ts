// The command line of `render`, `tmpl` and `mkdot`. The work is in render-action.ts.

import { Command, InvalidArgumentError, Option } from "commander";
import { ExitCode, JOURNAL_FOLDER, resolveLocal } from "../common/index.js";
import { extraVarsFlag, parseFolder, vaultFlag } from "./flags.js";
import type { RenderFlags } from "./render-flags.js";

/** `tmpl` and `mkdot` are the `render` command under the names of the tools that it replaces. */
export type RenderName = "render" | "tmpl" | "mkdot";

const prefixes: Record<RenderName, string[]> = { render: ["TMPL_", "MKDOT_"], tmpl: ["TMPL_"], mkdot: ["MKDOT_"] };

/** Builds the command. What does the work is loaded only when it runs. */
export function renderCommand(name: RenderName = "render"): Command {
  const command = new Command(name)
    .summary("write a configuration's files on this machine")
    .description(
      "Write a configuration's files on this machine, if all of them render. Absolute paths are written where they " +
        "are, whatever --output says. To look at a server's files, use pulumi-tmpl show.",
    )
    .usage("[options] <conf> [template-dir]")
    .argument("[conf]", "a YAML file, or a folder to choose one from by hostname")
    .argument("[template-dir]", "where the templates are, as with --base-dir")
    .addHelpText("after", examples(name === "render" ? "pulumi-tmpl render" : name))
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : ExitCode.usage));
  for (const option of declareOptions(prefixes[name])) command.addOption(option);

  return command.action(async (config: string | undefined, templateDir: string | undefined, flags: RenderFlags) => {
    if (config === undefined && !flags.revert) command.error("error: missing required argument 'conf'");
    if (templateDir !== undefined && command.getOptionValueSource("baseDir") === "cli") {
      command.error("error: give the folder of the templates once: as an argument, or with --base-dir");
    }
    // An empty variable in a script must not have the current folder cleared.
    if (flags.delete && flags.output === "") command.error("error: --output is empty. For --delete, name the folder");
    if (command.getOptionValueSource("exclude") === "env") flags.exclude = flags.exclude?.[0].trim().split(/\s+/);
    const { runRender }: typeof import("./render-action.js") = require("./render-action.js");
    const likeMkdot = name === "mkdot" || templateDir !== undefined;
    const line = { ...flags, config, baseDir: templateDir ?? flags.baseDir, likeMkdot };
    process.exitCode = (await runRender(line)) || process.exitCode;
  });
}

function declareOptions(variablePrefixes: string[]): Option[] {
  // commander reads one variable for an option, so it is given the first that is set. An empty one counts as unset.
  const option = (flags: string, description: string, ...suffixes: string[]): Option => {
    const variables = variablePrefixes.flatMap((prefix) => suffixes.map((suffix) => prefix + suffix));
    const variable = variables.find((name) => process.env[name]) ?? variables.find((name) => !(name in process.env));
    return variable ? new Option(flags, description).env(variable) : new Option(flags, description);
  };
  const delimiters = [
    ["block", "BLOCK", "{%", "%}"],
    ["variable", "VAR", "{{", "}}"],
    ["comment", "COMMENT", "{#", "#}"],
  ].flatMap(([kind, variable, start, end]) => [
    option(`--${kind}-start-string <text>`, `instead of ${start}`, `${variable}_START_STR`),
    option(`--${kind}-end-string <text>`, `instead of ${end}`, `${variable}_END_STR`),
  ]);
  return [
    option(
      "-o, --output <dir>",
      "the output folder (default: the current one; for mkdot's dialect ~/.config)",
      "OUTPUT",
    ),
    option("-b, --base-dir <dir>", "where the templates are (default: beside the YAML file)", "BASE_DIR"),
    option("--fqdn <name>", "render as that host", "FQDN"),
    extraVarsFlag(),
    vaultFlag(),
    option("-d, --dry-run", "show the changes as diffs, and write nothing"),
    option("--stdin", "render standard input to standard output, and ignore the files").conflicts(["revert", "delete"]),
    option("--delete", "remove what the output folder holds beyond the generated files"),
    option("--exclude <path...>", "what is neither written nor deleted in the output folder", "EXCLUDE"),
    option("-r, --run <command>", "a shell command to run after writing", "RUN"),
    option("--revert [dir]", "undo the last render into the output folder, or copy back the files in dir")
      .argParser(parseFolder)
      .conflicts("delete"),
    option("--no-backup", "keep no copy of what is replaced"),
    option("--journal <dir>", "where the copies and the record of renders are kept").argParser(parseJournal),
    option("--no-chmod", "ignore chmod"),
    option("--no-chown", "ignore chown"),
    option("--no-symlinks", "make no links"),
    ...delimiters,
    option("--dont-trim-blocks", "keep the newline after a block tag"),
    option("-f, --log-file <file>", "also write the messages to this file", "LOG_FILE"),
    option("-l, --log-level <level>", "how much goes there", "LOG_LEVEL", "LOG_LVL")
      .choices(["info", "debug"])
      .default("info"),
    option("-m, --log-mode <mode>", "how it is opened", "LOG_MODE").choices(["append", "overwrite"]).default("append"),
    option("--no-color", "plain output"),
    option("-w, --working-directory <dir>", "accepted, and not needed", "WORKING_DIR"),
    option("--rsync-executable <file>", "accepted, and not needed", "RSYNC_PATH"),
  ];
}

function parseJournal(text: string): string {
  // An empty variable in a script must not come to mean the current folder.
  const folder = text && resolveLocal(".", text);
  if (!JOURNAL_FOLDER.pattern.test(folder)) throw new InvalidArgumentError("Give a folder of its own.");
  return folder;
}

function examples(program: string): string {
  return `
Examples:
  ${program} config -o out                 write this host's files into out/
  ${program} config -o ~ --dry-run         see what would change
  ${program} config -o out --fqdn web1     render another host's files
  ${program} config -o out --revert        undo the last render
  echo '{{ hostname }}' | ${program} config --stdin`;
}
