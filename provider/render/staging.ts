import { settleAll } from "../common/index.js";
import type { Composition, Configuration } from "../config/index.js";
import { namesOf } from "./names.js";
import type { Renderer } from "./renderer.js";
import type { Stage } from "./stage.js";
import type { RenderTarget } from "./types.js";

/** What a configuration's templates are rendered with for one host. Its libraries and plugins are loaded now. */
export async function stageOf(
  renderer: Renderer,
  configuration: Configuration,
  composition: Composition,
  target: RenderTarget,
): Promise<Stage> {
  const { file, output, dialect, baseDir, libraries } = configuration;
  const folders = [
    ...(composition.isAnsible ? [baseDir] : []),
    ...composition.parts.flatMap(({ role }) => role?.path ?? []),
  ];
  const plugins = new Set(folders.flatMap((folder) => renderer.plugins(folder)));
  return {
    target,
    names: namesOf(target.name, renderer.tasks),
    configFile: file,
    output,
    ...(composition.isAnsible && { ansible: { placeOf: (container, key) => composition.findPlace(container, key) } }),
    dialect,
    hasDisplays: dialect === "mkdot",
    templates: renderer.templatesIn(baseDir),
    libraries: await settleAll([...plugins, ...libraries.map((path) => renderer.library(path))]),
  };
}
