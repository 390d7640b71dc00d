import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { duration, money, portion, significant, withError } from "../../src/base/format.js";
import { layOutTable } from "../../src/cli/table-layout.js";
import { wrapped } from "../../src/report/text/wrap.js";

describe("numbers", () => {
  it.each([
    [() => withError(-5.1e-4, 2.6e-4), "-0.0005 ± 0.0003"],
    [() => withError(89.23, 1.74), "89.2 ± 1.7"],
    [() => withError(35401.2, 1354.4), "35,401 ± 1,354"],
    [() => withError(-0.0002, 0.004), "0.000 ± 0.004"],
    [() => withError(0.25, null), "0.250"],
    [() => significant(1.13e-5), "0.0000113"],
    [() => significant(0.99996), "1.00"],
    [() => portion(3.36e-8), "0.0336 ppm"],
    [() => portion(0.554, 0.025), "55 ± 3%"],
    [() => portion(0), "0%"],
    [() => [5, 1.5, 5 / 252, 3 / 252, 0.3].map(duration).join(), "5Y,18M,1W,3D,0.3Y"],
    [() => money(165_432, "USD"), "USD 165,000"],
    [() => money(999_800, "EUR"), "EUR 1.00m"],
    [() => money(-31_240_000, "USD"), "USD -31.2m"],
  ])("read easily: %$", (format, text) => expect(format()).toBe(text));
});

describe("the terminal's layout", () => {
  it("keeps a figure with its error and unit, and a path whole", () => {
    expect(wrapped("it leaves 1.5 ± 0.2 bp in results/a-long-name now", 14)).toEqual([
      "it leaves",
      "1.5 ± 0.2 bp",
      "in",
      "results/a-long-name",
      "now",
    ]);
  });

  it("fits any table in 100 columns, and loses no cell", () => {
    const label = fc.stringMatching(/^[a-z][a-z ]{0,150}$/, { size: "max" });
    const figures = fc.array(fc.double({ min: 1, max: 9, noNaN: true }).map(String), {
      minLength: 1,
      maxLength: 12,
    });
    const letters = (text) => [...text.replace(/[^a-z]/g, "")].sort().join("");
    fc.assert(
      fc.property(label, label, figures, (first, second, cells) => {
        const row = [first, second, ...cells];
        const text = layOutTable({ header: row.map(() => "H"), rows: [row], labels: 2 }, 100);
        expect(Math.max(...text.split("\n").map(({ length }) => length))).toBeLessThanOrEqual(100);
        expect(text.match(/[\d.]+/g)).toEqual(cells);
        for (const part of text.split("\n\n")) expect(letters(part)).toBe(letters(first + second));
      }),
    );
  });
});
