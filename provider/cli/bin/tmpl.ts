#!/usr/bin/env node
import { runAs } from "../local/program.js";

runAs("tmpl");
