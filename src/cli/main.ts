#!/usr/bin/env node
import { CommanderError } from "commander";
import { describeProblem, HedgelabError, InputError } from "../base/errors.js";
import { errorCode, explainFileError } from "../store/files.js";
import { buildProgram } from "./program.js";
import { Interrupted } from "./progress-bar.js";
import { say } from "./terminal.js";

const EXIT = { failure: 1, badInput: 2 };

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.badInput;
  if (error instanceof InputError) {
    for (const problem of error.problems) say(`error: ${describeProblem(problem)}`);
    return EXIT.badInput;
  }
  // Anything unforeseen is a fault of ours, and its stack is what a bug report needs.
  const isForeseen =
    error instanceof HedgelabError || error instanceof Interrupted || "syscall" in Object(error);
  say(
    `error: ${isForeseen ? (error as Error).message : ((error as Error).stack ?? String(error))}`,
  );
  return EXIT.failure;
}

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.once("error", (error) => {
  process.stdout.on("error", () => undefined);
  if (errorCode(error) === "EPIPE") return;
  report(explainFileError(error, "standard output"));
  process.exitCode = EXIT.failure;
});
process.stderr.on("error", (error) => {
  if (errorCode(error) !== "EPIPE") process.exitCode = EXIT.failure;
});

void buildProgram()
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = report(error)));
