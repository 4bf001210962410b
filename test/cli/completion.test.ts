import { execa } from "execa";
import { expect, test } from "vitest";

import { BIN, folderWith } from "./support.js";

test("completion offers commands, flags and choices in bash and fish, and loads in zsh", async () => {
  const { options } = folderWith();
  const script = (shell) => `node ${BIN} completion ${shell}`;
  const inBash = async (...words) => {
    const complete =
      'COMP_WORDS=(pulumi-tmpl "$@"); COMP_CWORD=$#; _pulumi_tmpl; declare -p COMPREPLY | grep -o "\\"[^ ]*\\"" | xargs';
    return (await execa("bash", ["-c", `eval "$(${script("bash")})"; ${complete}`, "bash", ...words], options)).all;
  };
  expect([await inBash("ro"), await inBash("up", "--roll"), await inBash("up", "--resource-per", "")]).toEqual([
    "rollback",
    "--rollback-on-failure",
    "file host",
  ]);
  const fish = await execa(
    "fish",
    ["-c", `${script("fish")} | source; complete -C 'pulumi-tmpl rollback --t'`],
    options,
  );
  expect(fish.stdout).toMatch(/^--to\t/);
  const zsh = `autoload -U compinit; compinit -u -D; eval "$(${script("zsh")})"; echo $_comps[pulumi-tmpl]`;
  expect((await execa("zsh", ["-fc", zsh], options)).all).toContain("_pulumi_tmpl");
});
