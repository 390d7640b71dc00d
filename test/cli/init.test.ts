import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { loadScenario } from "../../src/store/scenario-file.js";
import { writeTemplate } from "../../src/store/templates.js";
import { hedgelab, scratch, succeed } from "../support/command.js";

const contents = async (file) => ({ ...(await loadScenario(file)), name: "", $schema: "" });

it.each([
  ["baseline", "mine.yaml"],
  ["realistic", "mine.yaml"],
  ["book", "deeper/mine.yaml"],
  ["book", "mine.json"],
])("the %s template, written as %s, is the shipped study", async (template, name) => {
  const file = join(scratch(), name);
  await writeTemplate(template, file);
  expect(await contents(file)).toEqual(await contents(`scenarios/${template}.yaml`));
});

it("init writes nothing if one of a book's tables is there already, unless it is forced", async () => {
  const folder = scratch();
  const [file, trades] = [join(folder, "mine.yaml"), join(folder, "book", "trades.csv")];
  mkdirSync(join(folder, "book"));
  writeFileSync(trades, "my own trades");
  const refused = await hedgelab("init", file, "--template", "book");
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringMatching(/trades.csv: exists/) });
  expect([existsSync(file), readFileSync(trades, "utf8")]).toEqual([false, "my own trades"]);

  await succeed("init", file, "--template", "book", "--force");
  expect(readFileSync(trades)).toEqual(readFileSync("scenarios/book/trades.csv"));
});
