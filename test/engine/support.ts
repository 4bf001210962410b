import { join } from "node:path";
import { execa } from "execa";
import { onTestFinished, vi } from "vitest";
import { makeFolder, writeFiles } from "../support/folders.js";

/** A module of the build. The engine starts processes of ours, which cannot run the source. */
export function built(path: string) {
  return require(join(__dirname, "../../dist", path));
}

/** A folder with these files. For the rest of the test, Pulumi's home and our journal are in it. */
export function workplace(files: Record<string, string> = {}) {
  const root = makeFolder(files);
  const path = (name: string) => join(root, name);
  const write = (more: Record<string, string>) => writeFiles(root, more);
  onTestFinished(() => void vi.unstubAllEnvs());
  for (const name of Object.keys(process.env).filter((each) => each.startsWith("PULUMI_"))) vi.stubEnv(name, undefined);
  vi.stubEnv("PULUMI_HOME", path("home"));
  vi.stubEnv("PULUMI_TMPL_JOURNAL", path("journal"));
  vi.stubEnv("PULUMI_CONFIG_PASSPHRASE", "test");
  vi.stubEnv("PULUMI_SKIP_UPDATE_CHECK", "true");
  vi.stubEnv("PULUMI_DISABLE_AUTOMATIC_PLUGIN_ACQUISITION", "true");
  const pulumi = async (line: string) =>
    (await execa("pulumi", ["--non-interactive", ...line.split(" ")], { cwd: root })).stdout;
  return { root, path, write, pulumi };
}

/** The engine of a project that the command would embed in this folder. */
export async function embeddedEngine(state: string, backend?: string) {
  const { Engine, findProject } = built("engine");
  return new Engine(await findProject(undefined, { state, project: "app", backend }), async () => false);
}

export async function withoutShortcuts(work) {
  vi.stubEnv("PULUMI_TMPL_NO_SHORTCUTS", "1");
  try {
    return await work();
  } finally {
    vi.stubEnv("PULUMI_TMPL_NO_SHORTCUTS", undefined);
  }
}

/** Has the engine put a file on this machine. Gives the provider's reports, and the state without what is random. */
export async function deployFile(engine, path: string) {
  const { fleetProgram, readStackState, updateStack } = built("engine");
  const state = await readStackState(engine, "dev");
  const files = [{ path, content: built("plan").contentFromBytes("text") }];
  const member = { name: "file", type: "File", host: "here", connection: { host: "local" }, files, services: {} };
  const program = fleetProgram({ waves: [[member]], secrets: new Set() }, state);
  const reports = [];
  const onReport = (report) => reports.push(report);
  await updateStack({ engine, stack: "dev", state, run: built("host").newRunId(), onReport }, program);
  const { deployment } = JSON.parse(await engine.run("dev", ["stack", "export"]));
  const resources = deployment.resources.map(({ urn, type, parent, inputs, outputs }) => ({
    urn,
    type,
    parent,
    inputs,
    outputs,
  }));
  return { reports, resources };
}

/** The engine of the user's project in this folder, with its state in files there. */
export function projectEngine(folder: string) {
  const { projectFileIn, readLayout } = built("engine/project-files.js");
  const backend = `file://${folder}`;
  vi.stubEnv("PULUMI_BACKEND_URL", backend);
  const project = { ...readLayout(projectFileIn(folder)), backend, embedded: false, selfContained: false };
  return new (built("engine").Engine)(project, async () => false);
}
