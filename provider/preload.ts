// Imported first by the package's entry points, for its effect.
import { join } from "node:path";
import { preloadProgram } from "./engine/shortcuts/lean-program.js";

preloadProgram(join(__dirname, "resources/classes.js"));
