import { execFileSync } from "node:child_process";
import { onTestFinished } from "vitest";
import { TmplError } from "../../provider/common/errors.js";
import { textOf } from "../../provider/plan/content.js";
import type { DesiredFile } from "../../provider/plan/types.js";
import { openRepository } from "../../provider/render/index.js";
import type { RenderTarget, Repository, RepositoryOptions } from "../../provider/render/types.js";
import { type Files, makeFolder } from "../support/folders.js";

/** A repository on disk, opened, with what it logs and what it asks of hosts. */
export class Site {
  readonly folder: string;
  readonly repository: Repository;
  readonly printed: string[] = [];
  readonly warnings: string[] = [];
  readonly probes: string[] = [];

  constructor(files: Files, options: Partial<RepositoryOptions> = {}) {
    this.folder = makeFolder(files);
    this.repository = openRepository({
      config: this.folder,
      log: (level, message) => (level === "info" ? this.printed : this.warnings).push(this.shorten(message)),
      ...options,
    });
    onTestFinished(() => this.repository.close());
  }

  /** The host `web1.example.org`, whose probes run on this machine with a home of its own. */
  target(overrides: Partial<RenderTarget> = {}): RenderTarget {
    const probe = async (script: string): Promise<string> => {
      this.probes.push(script);
      const env = { HOME: "/home/deploy", PATH: `${this.folder}/bin:${process.env.PATH}` };
      return execFileSync("/bin/sh", { input: script, env, encoding: "utf8" });
    };
    return { name: "web1.example.org", vars: {}, probe, ...overrides };
  }

  async files(target?: Partial<RenderTarget>): Promise<DesiredFile[]> {
    return (await this.repository.render(this.target(target))).files.filter((entry) => entry.kind === undefined);
  }

  /** Every entry, with a file's text in place of its content. */
  async entries(target?: Partial<RenderTarget>): Promise<object[]> {
    const { files } = await this.repository.render(this.target(target));
    return files.map((entry) => ("content" in entry ? { ...entry, content: textOf(entry.content) } : entry));
  }

  /** The lines of the failure that begin a mistake, without the excerpts below them. */
  async mistakes(target?: Partial<RenderTarget>): Promise<string[]> {
    return (await this.failure(target)).message.split("\n").filter((line) => !line.startsWith(" "));
  }

  /** Each file's text, by its path. */
  async texts(target?: Partial<RenderTarget>): Promise<Record<string, string>> {
    const files = await this.files(target);
    return Object.fromEntries(files.map(({ path, content }) => [path, "bytes" in content ? `${content.bytes}` : ""]));
  }

  /** The text of the only file. */
  async text(target?: Partial<RenderTarget>): Promise<string> {
    return Object.values(await this.texts(target)).join("");
  }

  /** Why rendering fails, with paths relative to the repository. */
  async failure(target?: Partial<RenderTarget>): Promise<{ exitCode: number; message: string }> {
    const error = await this.files(target).then(
      () => new Error("the render succeeded"),
      (thrown) => thrown,
    );
    if (!(error instanceof TmplError)) throw error;
    return { exitCode: error.exitCode, message: this.shorten(error.message) };
  }

  private shorten(message: string): string {
    return message.replaceAll(`${this.folder}/`, "").replaceAll(this.folder, ".");
  }
}

/** A repository of one template, `t`, with this YAML before its `files`. */
export function siteOf(template: string | Buffer, yaml = "", others: Files = {}): Site {
  return new Site({ "tmpl.yaml": `${yaml}\nfiles:\n  - dst: t\n`, t: template, ...others });
}

/** A repository with these entries, each the inside of a YAML flow map. */
export function siteWith(entries: string[], others: Files = {}, yaml = "", options?: Partial<RepositoryOptions>): Site {
  const list = entries.map((entry) => `  - {${entry}}\n`).join("");
  return new Site({ "tmpl.yaml": `files:\n${list}${yaml}`, ...others }, options);
}
