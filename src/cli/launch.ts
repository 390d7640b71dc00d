#!/usr/bin/env node
// What the `hedgelab` command runs: main.ts as one bundle, from the bytecode that the build stored.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { BYTECODE_FILE, commandScript } from "./command-script.js";

type Command = (require: NodeJS.Require, url: string) => void;

const command = commandScript(readFileSync(BYTECODE_FILE)).runInThisContext() as Command;
command(createRequire(import.meta.url), import.meta.url);
