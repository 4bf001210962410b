#!/usr/bin/env node
import { requireCached } from "../../common/code-cache.js";

void requireCached<typeof import("../main.js")>(require.resolve("../main.js")).main();
