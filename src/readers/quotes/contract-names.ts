// Tenors and contracts as exchanges, vendors and spreadsheets spell them.
import { isoDate } from "../../calendar/dates.js";
import { immPeriod } from "../../calendar/imm.js";
import { monthNamed, possibleDays } from "../tables/date-column.js";

/** A three-month futures, by the month in which its period starts. */
export interface NamedContract {
  /** Where a ticker tells it. */
  readonly product?: "SR3" | "ESR";
  /** From 1. */
  readonly month: number;
  /** Below 10 where only its last digit was written. */
  readonly year: number;
}

const MONTH_CODES = "FGHJKMNQUVXZ";
const MONTH_NAMES = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const PRODUCTS = { SR3: "SR3|SFR|SRA|SQ", ESR: "ESR|ER3|TKY|KTR" };
const TICKER = `/?(?:(${PRODUCTS.SR3})|(${PRODUCTS.ESR}))?[ -]?`;
const MONTH = "\\p{L}{3}|\\p{L}{5,9}|june|july|sept|märz|juni|juli|mars|juin|août";
const YEAR = "((?:20)?\\d\\d|\\d)(?: comdty|\\.cme)?";
const BY_CODE = new RegExp(`^${TICKER}([${MONTH_CODES}])${YEAR}$`, "i");
const BY_NAME = new RegExp(`^${TICKER}(${MONTH})\\.?[ '’/-]{0,2}${YEAR}$`, "iu");
const TENOR = /^(\d+(?:[.,]\d+)?) ?-?(?:(w|wks?|weeks?)|(m|mos?|mths?|months?)|y|yrs?|years?)$/i;

/** "18 MO" and "1.5 years" are both "18M". */
export function tenorName(text: string): string | undefined {
  const [, digits, weeks, months] = TENOR.exec(text) ?? [];
  const count = Number(digits?.replace(",", ".")) * (weeks || months ? 1 : 12);
  if (!Number.isInteger(count) || count === 0) return undefined;
  if (weeks) return `${count}W`;
  return count % 12 === 0 ? `${count / 12}Y` : `${count}M`;
}

export function namedContract(text: string): NamedContract | undefined {
  const [, dollar, euro, name, digits] = BY_CODE.exec(text) ?? BY_NAME.exec(text) ?? [];
  if (!name || !digits) return contractOfDate(text);
  const month = name.length === 1 ? MONTH_CODES.indexOf(name.toUpperCase()) + 1 : monthNamed(name);
  if (!month) return undefined;
  const year = Number(digits) + (digits.length === 2 ? 2000 : 0);
  return { product: dollar ? "SR3" : euro ? "ESR" : undefined, month, year };
}

/** From a contract's cell alone, or with that of its month where it names only the product. */
export function contractIn(name: string, month: string): NamedContract | undefined {
  const ofMonth = namedContract(month);
  if (name === "") return ofMonth;
  return namedContract(name) ?? (ofMonth && namedContract(`${name} ${contractName(ofMonth)}`));
}

/** A spreadsheet turns Jun26 into the first of that month. Others give the day on which it starts. */
function contractOfDate(text: string): NamedContract | undefined {
  const full = /^\d{4}-\d\d$/.test(text) ? `${text}-01` : text;
  const [day, another] = possibleDays(full);
  if (day === undefined || another !== undefined) return undefined;
  const [year, month, dayOfMonth] = isoDate(day).split("-").map(Number) as [number, number, number];
  return dayOfMonth === 1 || day === immPeriod({ year, month }).start ? { month, year } : undefined;
}

/** With its whole year, from the one before `asOf` on, so that a stale name is not ten years out. */
export function inFull(contract: NamedContract, asOf: string | undefined): NamedContract {
  if (contract.year >= 10 || asOf === undefined) return contract;
  const earliest = parseInt(asOf) - 1;
  return { ...contract, year: earliest + ((contract.year + 10 - (earliest % 10)) % 10) };
}

/** As a scenario spells it: SR3M26, or Jun26 where the file names no product. */
export function contractName({ product, month, year }: NamedContract): string {
  const digits = year < 10 ? year : String(year).slice(2);
  if (product) return `${product}${MONTH_CODES[month - 1]}${digits}`;
  return `${year < 10 ? MONTH_CODES[month - 1] : MONTH_NAMES[month - 1]}${digits}`;
}

export function periodOf(contract: NamedContract): { start: string; end: string } {
  const { start, end } = immPeriod(contract);
  return { start: isoDate(start), end: isoDate(end) };
}
