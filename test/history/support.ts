import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { readFixings } from "../../src/readers/fixings/read-fixings.js";

export const FIXTURES = fileURLToPath(new URL("../fixtures/fixings", import.meta.url));
export const PUBLISHED =
  process.env.HEDGELAB_FIXINGS ??
  fileURLToPath(new URL("../../../shared/fixings", import.meta.url));

export function skipWithoutPublishedFiles({ skip }) {
  skip(!existsSync(PUBLISHED), "needs the publishers' files: set HEDGELAB_FIXINGS to their folder");
}

export const bytesOf = (text) => new TextEncoder().encode(text);

export const readText = (text, options = {}) =>
  readFixings(bytesOf(text), { source: "f.csv", ...options });

export const readFile = (folder, source, options = {}) =>
  readFixings(readFileSync(join(folder, source)), { source, ...options });

/** The message of the InputError that the work must end in. */
export async function refusal(work) {
  const outcome = await Promise.resolve()
    .then(work)
    .catch((error) => error);
  expect(outcome).toBeInstanceOf(InputError);
  return outcome.message;
}

export const daysBetween = (from, to) => (Date.parse(to) - Date.parse(from)) / 86_400_000;

export const addDays = (date, days) =>
  new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);

export const isWeekday = (date) => new Date(date).getUTCDay() % 6 !== 0;

/** GBP and EUR rates, and euros per pound. */
export async function simulatedFiles() {
  return {
    domestic: await readFile(FIXTURES, "simulated-sonia.csv"),
    foreign: await readFile(FIXTURES, "simulated-estr.csv"),
    fx: await readFile(FIXTURES, "simulated-fx.csv"),
  };
}
