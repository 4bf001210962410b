import { ExitCode } from "../../common/index.js";
import { readText } from "../../config/index.js";
import type { Surroundings } from "../surroundings.js";

export function readExactly(path: string, _around: Surroundings): string {
  return readText(path, ExitCode.render);
}
