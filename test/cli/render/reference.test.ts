import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Desk } from "./support.js";

test("a repository of 83 files has the bytes that PyYAML and Jinja2 give, and needs no Pulumi", () => {
  const desk = new Desk({
    "spy.cjs": 'process.on("exit", () => require("fs").writeFileSync("loaded", Object.keys(require.cache).join()));',
  });
  const bench = join(__dirname, "../../bench/render");
  const generate = "import(process.argv[1]).then(({ writeRepository }) => writeRepository('.'))";
  execFileSync(process.execPath, ["-e", generate, join(bench, "repository.mjs")], { cwd: desk.folder });
  const peer = [join(bench, "peer.py"), "config/laptop.yaml", "templates", "expected"];
  execFileSync(process.env.PYTHON ?? "python3", peer, { cwd: desk.folder });

  desk.env = { NODE_OPTIONS: "--require ./spy.cjs" };
  expect(desk.run("pulumi-tmpl render config templates --fqdn laptop -o out").status).toBe(0);
  expect(Object.keys(desk.tree())).toHaveLength(83);
  expect(desk.tree()).toEqual(desk.tree("expected"));
  const loaded = readFileSync(desk.path("loaded"), "utf8");
  expect([loaded.includes("/yaml/"), loaded.includes("@pulumi"), existsSync(desk.path("journal"))]).toEqual([
    true,
    false,
    true,
  ]);
});
