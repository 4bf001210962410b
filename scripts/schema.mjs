// Writes schema.json from the validator in dist/. Run it after a build, when provider/config/schema.ts has changed.
import { writeFileSync } from "node:fs";
import { toJsonSchema } from "../dist/config/schema.js";

writeFileSync(new URL("../schema.json", import.meta.url), `${JSON.stringify(toJsonSchema(), undefined, 2)}\n`);
