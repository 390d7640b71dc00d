// A rate's `curve` as it is written, to its forward curve, with what is wrong or doubtful in it.
import { percent } from "../../base/format.js";
import { DAYS_PER_YEAR, isoDate } from "../../calendar/dates.js";
import { immPeriod } from "../../calendar/imm.js";
import { parseTenor } from "../../calendar/tenor.js";
import type { CurvePiece } from "../../model/curve.js";
import { inFull, namedContract } from "../../readers/quotes/contract-names.js";
import type { QuoteSettings } from "../dated-schema.js";
import type { Remarks } from "../findings.js";
import { bootstrap, type CurveSetting, type FittedPiece, type Quote } from "./bootstrap.js";
import { describeMissing, PastFixings } from "./past-fixings.js";

/** From one piece to the next. Real curves stay well within it, and most slips of a digit do not. */
const SUSPICIOUS_JUMP = 0.015;
/** A forward rate beyond this is no market's. */
const LARGEST_RATE = 2;

interface WrittenCurve {
  /** Where it was written. */
  readonly key: string;
  readonly curve: readonly QuoteSettings[];
  readonly fixings?: Readonly<Record<string, number>>;
}

type NamedQuote = Quote & { readonly key: string; readonly name: string };

function liveQuotes(
  { key: curveKey, curve, fixings }: WrittenCurve,
  { asOf, conventions }: CurveSetting,
  { problems, warnings }: Remarks,
): NamedQuote[] {
  return curve.flatMap(({ tenor, rate, contract, price }, index): NamedQuote[] => {
    const key = `${curveKey}.${index}`;
    if (tenor !== undefined) return [{ key, name: tenor, tenor: parseTenor(tenor)!, rate: rate! }];
    const name = contract!;
    const named = inFull(namedContract(name)!, isoDate(asOf));
    const { start, end } = immPeriod(named);
    if (named.product && named.product !== conventions.product) {
      problems.push({ key, message: `${name} is a contract of another currency` });
    } else if (end <= conventions.calendar.following(asOf)) {
      warnings.push({ key, message: `${name} has no fixing left to forecast, and is left out` });
      return [];
    } else if (start < asOf && !fixings) {
      const message =
        `${name} has been running since ${isoDate(start)}; without fixings, ` +
        "its past days are taken to have been at the curve's first rate";
      warnings.push({ key, message });
    }
    return [{ key, name, start, end, price: price! }];
  });
}

/** Only the first fault is reported, since every later piece is built on it. */
function checkPieces(
  pieces: readonly FittedPiece[],
  quotes: readonly NamedQuote[],
  asOf: number,
  { problems, warnings }: Remarks,
): boolean {
  const dateOf = (time: number): string => isoDate(asOf + Math.round(time * DAYS_PER_YEAR));
  const bad = pieces.findIndex(({ value }) => !(Math.abs(value) < LARGEST_RATE));
  if (bad >= 0) {
    const [before, piece] = [pieces[bad - 1], pieces[bad]!];
    const { key, name } = quotes[piece.quote]!;
    const other = before && quotes[before.quote]!.name;
    let message = `no forward rate reprices ${name}, given the quotes that end before it; is one mistyped?`;
    if (before?.end === piece.end) {
      message = `${name} and ${other} both end on ${dateOf(piece.end)}; keep one of them`;
    } else if (before && piece.end <= before.until) {
      message =
        `${name} ends on ${dateOf(piece.end)} and ${other} is not paid until ${dateOf(before.until)}, ` +
        "so the two are too close to give a forward rate each; keep one of them";
    } else if (before?.until === piece.until) {
      message = `${name} and ${other} are both paid on ${dateOf(piece.until)}; keep one of them`;
    }
    problems.push({ key, message });
    return false;
  }
  const isNear = (a: FittedPiece, b: FittedPiece): boolean =>
    Math.abs(a.value - b.value) <= SUSPICIOUS_JUMP;
  const jump = pieces.findIndex((piece, index) => index > 0 && !isNear(piece, pieces[index - 1]!));
  if (jump < 0) return true;
  const [before, piece, after] = [pieces[jump - 1]!, pieces[jump]!, pieces[jump + 1]];
  const isFirstAtFault = jump === 1 && after && isNear(after, piece);
  const [suspect, neighbour] = isFirstAtFault ? [before, piece] : [piece, before];
  const { key, name } = quotes[suspect.quote]!;
  const message =
    `${name} gives a forward rate of ${percent(suspect.value)} up to ${dateOf(suspect.until)}, but ` +
    `${quotes[neighbour.quote]!.name} beside it gives ${percent(neighbour.value)}; is one mistyped?`;
  warnings.push({ key, message });
  return true;
}

/** Undefined if it has problems. */
export function resolveCurve(
  written: WrittenCurve,
  setting: CurveSetting,
  remarks: Remarks,
): CurvePiece[] | undefined {
  const { asOf, conventions } = setting;
  const { key, fixings } = written;
  const known = remarks.problems.length;
  const quotes = liveQuotes(written, setting, remarks);
  if (quotes.length === 0) remarks.problems.push({ key, message: "has only expired contracts" });

  const growthSince = (start: number): number => {
    const until = conventions.calendar.following(asOf);
    const { growth, missing } = new PastFixings(fixings!, conventions).compound(start, until);
    if (missing.length > 0) {
      const message = `has ${describeMissing(missing)}, which the curve's running contract needs`;
      remarks.problems.push({ key: `model.${setting.convexity!.economy}.fixings`, message });
    }
    return growth;
  };
  const pieces = bootstrap(quotes, { ...setting, growthSince: fixings && growthSince });
  if (remarks.problems.length > known || !checkPieces(pieces, quotes, asOf, remarks)) return;
  return pieces.map(({ until, value }) => ({ until, value }));
}
