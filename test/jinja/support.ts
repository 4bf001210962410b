import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { DictLoader, Environment, type EnvironmentOptions, TemplateError } from "../../provider/jinja/public.js";

export function render(source: string, variables?: object, options?: EnvironmentOptions): string {
  return new Environment(options).fromString(source).render(variables);
}

export function environmentWith(templates: Record<string, string>, options?: EnvironmentOptions): Environment {
  return new Environment({ loader: new DictLoader(templates), ...options });
}

/** The template error that some work must raise. */
export function failureOf(work: () => unknown): TemplateError {
  try {
    work();
  } catch (error) {
    if (error instanceof TemplateError) return error;
    throw error;
  }
  throw new Error("nothing was thrown");
}

/** A folder with these files, removed when the test ends. */
export function folderWith(files: Record<string, string | Buffer> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "jinja-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
