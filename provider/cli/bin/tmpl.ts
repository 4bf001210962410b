#!/usr/bin/env node
import { requireCached } from "../../common/code-cache.js";

requireCached<typeof import("../standalone.js")>(require.resolve("../standalone.js")).runAs("tmpl");
