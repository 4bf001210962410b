// A folder of the user `app`, who swaps things in it for links to a folder of root's while our scripts work there.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { newRunId, openHost } from "../../provider/host/index.js";
import { contentFromBytes, sha256Of } from "../../provider/plan/content.js";
import { prepared, treeOf, withReplies } from "./site.js";
import { standIn } from "./stand-ins.js";
import { strikes } from "./systems.js";

/** Six kinds of swap can follow each call of a tool. Of all those pairs, one in every `stride` is tried. */
const { first, stride } = strikes(97, 199);
const names = ["replaced", "kept", "mode", "new", "dropped"];
const secret = "root's own secret";

/** The script that `app` runs, with the name of a swap as its argument. */
const actions = (home: string, victim: string): string => `
  cd ${home} || exit
  case $1 in
    folder) mv conf real && ln -s ${victim} conf ;;
    folder-back) rm conf && mv real conf ;;
    stage)
      for stage in conf/.pulumi-tmpl-*; do
        [ -e $stage ] && mv $stage $stage.real || continue
        if [ -d $stage.real ]; then mkdir $stage && ln -s ${victim}/* $stage/; else ln -s ${victim}/new $stage; fi
      done ;;
    stage-back) for real in conf/.pulumi-tmpl-*.real; do rm -r \${real%.real} && mv $real \${real%.real}; done ;;
    file) for name in ${names.join(" ")} sub tree; do mv conf/$name conf/$name.real; ln -s ${victim}/$name conf/; done ;;
    file-back)
      for name in ${names.join(" ")} sub tree; do
        [ ! -L conf/$name ] || rm conf/$name
        [ -e conf/$name ] || mv conf/$name.real conf/$name
      done ;;
  esac`;

/** A user's folder and a journal that can be put back as they were, and a host that lets that user act between tools. */
export class Stage {
  readonly claim = { stack: "tests/steering", host: "web1", resource: "only" };
  readonly replies: string[] = [];
  readonly host;
  readonly honest;

  constructor(
    sshd,
    readonly folder: string,
  ) {
    const journal = `PULUMI_TMPL_JOURNAL=${folder}/now/journal`;
    const tools = standIn("swapping-tool.sh", folder);
    const transport = prepared(sshd, `${journal}; export SWAPS=${folder}\n${tools}`);
    this.host = openHost(withReplies(transport, this.replies), "web1");
    this.honest = openHost(prepared(sshd, journal), "web1");
    writeFileSync(join(folder, "actions"), actions(`${folder}/now/home`, `${folder}/victim`));
  }

  static async start(sshd): Promise<Stage> {
    const folder = join(sshd.scratch, newRunId());
    mkdirSync(folder, { mode: 0o755 });
    await sshd.run(`cd ${folder}; mkdir -p victim/sub victim/tree/old now/home/conf/tree/old
      for name in ${names.join(" ")} sub/deep tree/old/a; do printf "${secret}" >victim/$name; chmod 600 victim/$name; done
      for name in replaced kept mode dropped tree/old/a; do printf theirs >now/home/conf/$name; done
      chown -R app: now/home`);
    return new Stage(sshd, folder);
  }

  files(version: string) {
    const file = (name, text, settings = {}) => ({
      path: `${this.folder}/now/home/conf/${name}`,
      content: contentFromBytes(text),
      ...{ owner: "app", mode: "644", service: "web", ...settings },
    });
    const shared = [
      file("replaced", version, { validate: "cat %s" }),
      file("kept", version, { inPlace: true, mode: version === "one" ? "640" : "666" }),
      file("mode", "theirs", { mode: version === "one" ? "640" : "666", group: version === "one" ? "app" : "admin" }),
    ];
    const entry = (kind, name, settings) => ({ ...file(name, ""), content: undefined, kind, ...settings });
    if (version === "one") return [...shared, file("dropped", version), entry("folder", "tree", { mode: "755" })];
    const others = [entry("folder", "tree", { mode: "777", purge: true }), entry("folder", "sub", { mode: "777" })];
    return [...shared, file("new", "x"), file("sub/deep", "x"), ...others];
  }

  deploy(host, files, check = "true") {
    return host.deploy({ run: newRunId(), claim: this.claim, files, services: { web: { check } } });
  }

  /** Runs the work again and again from the present state, with a swap after one call of a tool. Gives the number of calls. */
  async harass(work: () => Promise<unknown>): Promise<number> {
    const shell = (script) => execFileSync("sh", ["-ec", script], { cwd: this.folder, encoding: "utf8" });
    const victim = () => shell("find victim -printf '%p %i %U:%G %m %C@\\n'");
    const untouched = victim();
    shell("cp -a now saved");
    const attempt = async (plan: string): Promise<number> => {
      shell(`rm -rf now; cp -a saved now; echo '${plan}' >plan; echo '   0' >calls`);
      const said = await work().catch((error) => error.message);
      const seen = JSON.stringify([said, this.replies.splice(0), treeOf(join(this.folder, "now"))]);
      expect(victim(), plan).toBe(untouched);
      for (const leak of [secret, sha256Of(secret)]) expect(seen.includes(leak), plan).toBe(false);
      return Number(readFileSync(join(this.folder, "calls"), "utf8"));
    };
    const calls = await attempt("9999");
    const swaps = ["folder", "stage", "file"].flatMap((swap) => [swap, `${swap} ${swap}-back`]);
    const plans = Array.from({ length: calls }, (_, at) => swaps.map((swap) => `${at + 1} ${swap}`)).flat();
    for (const plan of plans.filter((_, at) => at % stride === first - 1)) await attempt(plan);
    return calls;
  }
}
