// Imported first by the package's entry points, for its effect.
import { preloadProgram } from "./engine/shortcuts/lean-program.js";

preloadProgram(require.resolve("./resources/classes.js"));
