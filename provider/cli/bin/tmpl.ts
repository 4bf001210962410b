#!/usr/bin/env node
import { requireCached } from "../code-cache.js";

requireCached<typeof import("../local/program.js")>(require.resolve("../local/program.js")).runAs("tmpl");
