import type { JinjaSettings } from "../../config/types.js";
import type { Value } from "../../python/index.js";
import type { Surroundings } from "../surroundings.js";
import type { Templates } from "../templates.js";
import type { RenderTarget } from "../types.js";
import type { HostFacts } from "./facts/index.js";

/** What the dialect needs of one attempt at a host. */
export interface Ground {
  around: Surroundings;
  target: RenderTarget;
  /** A host's facts. If they have yet to be fetched there are none, and the attempt will be made again. */
  factsOf(host: string): HostFacts | undefined;
  /** The attempt lacks an answer, so what it computes from now on is void, and must have no effect. */
  isVoid(): boolean;
  templatesIn(folders: string[]): Templates;
  placeOf(container: Value, key: Value): string | undefined;
}

/** A template's file. */
export interface TemplateFile {
  /** As it was asked for. */
  name: string;
  path: string;
  destination: string | null;
  jinja: JinjaSettings;
}
