import { Argument, Command, type Option } from "commander";

const SCRIPTS = { bash: bashScript, zsh: zshScript, fish: fishScript };

/** Prints a completion script, made from the program's own commands and flags. */
export function completionCommand(program: Command): Command {
  return new Command("completion")
    .description("print a completion script for your shell")
    .addArgument(new Argument("<shell>").choices(Object.keys(SCRIPTS)))
    .addHelpText(
      "after",
      '\nExamples:\n  eval "$(pulumi-tmpl completion bash)"\n  pulumi-tmpl completion fish | source',
    )
    .action((shell: keyof typeof SCRIPTS) => void process.stdout.write(SCRIPTS[shell](program.commands)));
}

function bashScript(commands: readonly Command[]): string {
  const words = (list: string[]): string => `words='${list.join(" ")}' ;;`;
  const choices = new Set(
    commands.flatMap(({ options }) =>
      options.flatMap(({ long, argChoices }) => (argChoices ? [`    *:${long}:*) ${words(argChoices)}`] : [])),
    ),
  );
  return [
    "_pulumi_tmpl() {",
    // biome-ignore-start lint/suspicious/noTemplateCurlyInString: these are the shell's expansions
    "  local words='' word=${COMP_WORDS[COMP_CWORD]}",
    '  case "${COMP_WORDS[1]}:${COMP_WORDS[COMP_CWORD - 1]}:$word" in',
    // biome-ignore-end lint/suspicious/noTemplateCurlyInString: as above
    ...choices,
    ...commands.map((command) => `    ${command.name()}:*:-*) ${words([...command.options.flatMap(names), "--help"])}`),
    "  esac",
    `  [ "$COMP_CWORD" -gt 1 ] || words='${commands.map((command) => command.name()).join(" ")} --help --version'`,
    '  COMPREPLY=($(compgen -W "$words" -- "$word"))',
    "}",
    "complete -o default -F _pulumi_tmpl pulumi-tmpl",
    "",
  ].join("\n");
}

function zshScript(commands: readonly Command[]): string {
  return `autoload -U +X bashcompinit && bashcompinit\n${bashScript(commands)}`;
}

function fishScript(commands: readonly Command[]): string {
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, "\\$&")}'`;
  const lines = commands.flatMap((command) => [
    `-f -n __fish_use_subcommand -a ${command.name()} -d ${quoted(command.summary() || command.description())}`,
    ...command.options.map((option) =>
      [
        `-n '__fish_seen_subcommand_from ${command.name()}'`,
        ...names(option).map((name) => name.replace(/^--/, "-l ").replace(/^-(?=.$)/, "-s ")),
        ...(option.argChoices ? [`-x -a ${quoted(option.argChoices.join(" "))}`] : option.required ? ["-r"] : []),
        `-d ${quoted(option.description)}`,
      ].join(" "),
    ),
  ]);
  return lines.map((line) => `complete -c pulumi-tmpl ${line}\n`).join("");
}

function names({ short, long }: Option): string[] {
  return [short, long].filter((name) => name !== undefined);
}
