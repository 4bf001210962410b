import { Command, CommanderError, Option } from "commander";
import { ExitCode } from "../common/index.js";
import type { Action } from "./action.js";
import { completionCommand } from "./completion.js";
import {
  extraVarsFlag,
  type Flags,
  fileFlags,
  forceFlag,
  fullFlag,
  hostFlags,
  outputFlags,
  parseFolder,
  stateFlags,
  yesFlag,
} from "./flags.js";
import { printError } from "./output/errors.js";
import { watchForLostOutput } from "./output/lost-output.js";
import { Terminal } from "./output/terminal.js";
import { renderCommand } from "./render.js";

export async function main(): Promise<void> {
  watchForLostOutput();
  try {
    await buildProgram().parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) process.exitCode = ExitCode.usage;
  }
}

export function buildProgram(): Command {
  const program = new Command("pulumi-tmpl")
    .description("Render Jinja2 templates and put the files on hosts, with a rollback.")
    .version((require("../../package.json") as { version: string }).version);
  const commands = [
    renderCommand(),
    fleetCommand("diff", "show how the hosts differ from the configuration", {
      flags: [new Option("--exit-code", "exit with 20 if anything differs"), fullFlag(), forceFlag(), extraVarsFlag()],
      examples: ["diff config -H web1,web2", "diff config -i inventory.ini --exit-code"],
    }),
    fleetCommand("preview", "show Pulumi's preview of an update", {
      flags: [forceFlag(), extraVarsFlag()],
      examples: ["preview config -H web1"],
    }),
    fleetCommand("up", "show the diff, ask, and apply it", {
      flags: [
        yesFlag(),
        fullFlag(),
        forceFlag(),
        extraVarsFlag(),
        new Option("--canary <count>", "change this many hosts first: 1, or 10%"),
        new Option("--batch <count>", "then change this many at a time"),
        new Option("--rollback-on-failure", "if a host fails, undo the run on every host"),
      ],
      examples: [
        "up config -H web1,web2 --sudo",
        "up config -i hosts.ini --canary 1 --batch 25% --rollback-on-failure",
        "up config -i hosts.ini --stack all --resource-per host -y",
      ],
    }),
    fleetCommand("vars", "list a host's variables, and where each is set", {
      flags: [extraVarsFlag()],
      examples: ["vars config -H web1", "vars config -i inventory.ini -H web1 port sites"],
    }).argument("[names...]", "only these variables"),
    fleetCommand("show", "list what a host gets, or print or write its files", {
      flags: [
        extraVarsFlag(),
        new Option("--into <dir>", "write each path as DIR/<host>/<path>").argParser(parseFolder),
      ],
      examples: [
        "show config -H web1",
        "show config -H web1 /etc/motd",
        "show config -i inventory.ini --into rendered",
      ],
    }).argument("[paths...]", "only what is at or below these"),
    fleetCommand("history", "list the runs on each host", {
      flags: [
        new Option("--paths", "list each run's paths too"),
        new Option("--prune", "list the kept copies that nothing needs, ask, and remove them"),
        yesFlag(),
      ],
      examples: ["history config -H web1 --paths", "history --stack production"],
    }),
    fleetCommand("rollback", "undo the newest run; again goes further back", {
      flags: [yesFlag(), fullFlag(), new Option("--to <run>", "undo every run after this one")],
      examples: ["rollback config -i inventory.ini", "rollback --stack production -y"],
    }),
    fleetCommand("destroy", "give every path back as it was found", {
      flags: [yesFlag(), fullFlag(), new Option("--forget", "drop a host that cannot be reached from the state")],
      examples: ["destroy config -H web1", "destroy config -H retired1 --forget -y"],
    }),
    command("init", "make a folder a project for plain `pulumi up`", ["init", "init ~/dotfiles"]).argument(
      "[dir]",
      "an empty folder, or a tmpl or mkdot repository (default: this one)",
    ),
    importCommand(),
    completionCommand(program),
  ];
  for (const each of commands) program.addCommand(each.exitOverride());
  return program
    .exitOverride()
    .addHelpText("after", examplesText(["init site", "up site/config -H web1", "up --help"]));
}

function fleetCommand(name: string, summary: string, own: { flags: Option[]; examples: string[] }): Command {
  const built = command(name, summary, own.examples).argument(
    "[conf]",
    "a YAML file, or a folder of them (default in a Pulumi project: its own)",
  );
  for (const flag of [...own.flags, ...outputFlags(), ...hostFlags(), ...fileFlags(), ...stateFlags()]) {
    built.addOption(flag);
  }
  return built;
}

function importCommand(): Command {
  const examples = ["import site.yml", "import roles/nginx roles/postgres --json"];
  const built = command("import", "write a tmpl.yaml for Ansible's roles, or for a playbook and its roles", examples)
    .argument("<role>", "a role, or a playbook")
    .argument("[roles...]", "more roles");
  for (const flag of outputFlags()) built.addOption(flag);
  return built;
}

/** A command whose module, of the same name, is loaded only when it runs. */
function command(name: string, summary: string, examples: string[]): Command {
  return new Command(name)
    .description(summary)
    .addHelpText("after", examplesText(examples))
    .action(async function (this: Command) {
      const [argument, rest = []] = this.processedArgs;
      const flags = this.opts<Flags>();
      const terminal = new Terminal({ color: flags.color });
      try {
        const { run }: { run: Action } = require(`./${name}.js`);
        // The terminal may have set a code meanwhile, for output that was lost.
        process.exitCode = (await run(argument, flags, terminal, rest)) || process.exitCode;
      } catch (error) {
        process.exitCode = printError(terminal, error);
      }
    });
}

function examplesText(examples: string[]): string {
  return `\nExamples:\n${examples.map((example) => `  pulumi-tmpl ${example}`).join("\n")}`;
}
