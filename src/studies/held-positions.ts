// The futures that a desk holds, by name, placed among the listed contracts.
import * as z from "zod";
import { InputError, type Problem } from "../base/errors.js";
import { quoted } from "../base/text.js";
import { conventionsOf } from "../calendar/conventions.js";
import { dayNumber, isoDate } from "../calendar/dates.js";
import { immPeriod } from "../calendar/imm.js";
import { ECONOMIES, type Economy, type PerEconomy, perEconomy } from "../model/model.js";
import { contractName, inFull, namedContract } from "../readers/quotes/contract-names.js";
import { number, section, text } from "../scenario/fields.js";
import type { Scenario } from "../scenario/scenario.js";

export interface HeldPosition {
  /** Such as SR3M26. One that comes more than once is added up. */
  readonly contract: string;
  /** Positive where they were bought. */
  readonly contracts: number;
}

/** Positions that were read from a file know their place in it. */
export type PlacedPosition = HeldPosition & Pick<Problem, "source" | "line">;

export const positionsSchema = z.array(
  section({ contract: text(), contracts: number() }),
  "must be a list of { contract, contracts }",
);

/** Its currency and its place among the listed contracts, or else why it has none. */
function placeOf(
  name: string,
  { settings, model, cycle, hedge }: Scenario,
  exposed: readonly Economy[],
): [Economy, number] | string {
  const written = namedContract(name);
  if (!written) return "is not a three-month contract such as SR3M26";
  const productOf = (economy: Economy): typeof written.product =>
    conventionsOf(model[economy].currency).product;
  const [economy, other] = ECONOMIES.filter((each) =>
    written.product
      ? productOf(each) === written.product
      : each === "domestic" || exposed.includes(each),
  );
  if (!economy) return "is in neither of the scenario's currencies";
  if (other && productOf(economy) && productOf(other))
    return "could be in either currency; give its ticker, such as SR3M26 or ESRM26";
  const own = other && productOf(economy) ? other : economy;

  const named = { ...inFull(written, settings.asOf), product: productOf(own) };
  const { end } = immPeriod(named);
  if (end <= dayNumber(settings.asOf!)) return `expired on ${isoDate(end)}; leave it out`;
  if (named.month % 3 !== 0) return "is a serial contract, and the hedge uses only quarterly ones";
  const place = cycle![own].findIndex((contract) => contract.name === contractName(named));
  if (place >= 0 && place < hedge.listed) return [own, place];
  return `is beyond the ${hedge.listed} listed contracts; raise hedge.listed`;
}

/** The lots held of each listed contract. `exposed` are the currencies that the book needs. */
export function heldLots(
  positions: readonly PlacedPosition[],
  scenario: Scenario,
  exposed: readonly Economy[],
): PerEconomy<number[]> {
  const lots = perEconomy(() => new Array<number>(scenario.hedge.listed).fill(0));
  const problems: Problem[] = [];
  positions.forEach(({ contract, contracts, source, line }, index) => {
    if (contracts === 0) return;
    const place = placeOf(contract, scenario, exposed);
    if (typeof place !== "string") return void (lots[place[0]][place[1]]! += contracts);
    const where = line === undefined ? { key: `positions.${index}` } : { source, line };
    problems.push({ ...where, message: `${quoted(contract)} ${place}` });
  });
  if (problems.length > 0) throw new InputError(problems);
  return lots;
}
