// The engine reads no configuration and previews nothing without a stack. This gives it one that nobody else sees.
import { writeFileSync } from "node:fs";
import { runPulumi } from "./command.js";
import type { Engine } from "./engine.js";
import { userEnvironment } from "./environment.js";
import { engineFailure } from "./failure.js";
import { shortName } from "./names.js";
import { embeddedLayout } from "./project.js";
import { createStackFile } from "./shortcuts/file-backend.js";
import type { Place } from "./types.js";

/** The engine wants a passphrase even where it has nothing to decrypt, and will store nothing. */
export const NO_SECRETS = { PULUMI_CONFIG_PASSPHRASE: "unused" };

/** An empty stack of that name, in a project and a backend that last as long as this process. */
export async function createStandIn(engine: Engine, project: string, stack: string): Promise<Place> {
  const folder = await engine.newFolder();
  const layout = embeddedLayout(project, folder);
  const backend = `file://${folder}`;
  writeFileSync(layout.file, `name: ${JSON.stringify(project)}\nruntime: nodejs\n`);
  const environment = {
    ...userEnvironment((engine.project.around ?? engine.project).folder),
    PULUMI_BACKEND_URL: backend,
    PULUMI_FALLBACK_TO_STATE_SECRETS_MANAGER: "false",
  };
  if (!createStackFile({ ...layout, backend, embedded: true, selfContained: true }, shortName(stack))) {
    const place = { folder, environment: { ...environment, ...NO_SECRETS } };
    const { failed, stderr } = await runPulumi(place, ["stack", "init", "--no-select", `--stack=${shortName(stack)}`]);
    if (failed) throw engineFailure(engine.project, stack, stderr);
  }
  return { folder, environment };
}
