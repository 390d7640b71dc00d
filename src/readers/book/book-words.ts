// The words in which books state a swap's terms. Each reader gives undefined for what it does not know.
import { folded } from "../../base/text.js";
import type { DayCount } from "../fixings/fixings.js";

function lookUp<T>(words: readonly (readonly [RegExp, T])[]): (text: string) => T | undefined {
  const known = new Map<string, T | undefined>();
  return (text) => {
    if (!known.has(text)) {
      const letters = folded(text).replace(/[\s/()-]|\.(?!\d)/g, "");
      known.set(text, words.find(([pattern]) => pattern.test(letters))?.[1]);
    }
    return known.get(text);
  };
}

const PAY = "(p|pay(s|er|ing)?)";
const RECEIVE = "(r|rec|rcv|recv|receiv(es?|er|ing))";
const side = (fixed: string, floating: string): RegExp =>
  new RegExp(`^(${fixed}(fix(ed)?)?|fix(ed)?(rate)?${fixed}|${floating}(flt|float(ing)?))$`);

/** Buy, sell, long and short are left out: desks use them both ways round. */
export const sideOf = lookUp<"payer" | "receiver">([
  [side(PAY, RECEIVE), "payer"],
  [side(RECEIVE, PAY), "receiver"],
]);

export const frequencyOf = lookUp([
  [/^(1|a|pa|ann(ual(ly)?)?|yearly|p?1y|p?12m)$/, 1],
  [/^(2|s|sa|semi(ann(ual(ly)?)?)?|halfyearly|p?6m)$/, 2],
  [/^(3|p?4m)$/, 3],
  [/^(4|q|qtr(ly)?|quarterly|p?3m)$/, 4],
  [/^(6|p?2m)$/, 6],
  [/^(12|m|monthly|p?1m)$/, 12],
]);

export const dayCountOf = lookUp<DayCount>([
  [/^a(ct(ual)?)?360$/, "ACT/360"],
  [/^a(ct(ual)?)?365(f(ixed)?)?$/, "ACT/365"],
]);

export const truthOf = lookUp([
  [/^(true|yes|y|1|x|eom|wahr|vrai)$/, true],
  [/^(false|no|n|0|none|falsch|faux)$/, false],
]);

export const isModifiedFollowing = lookUp([[/^(mf|mod(ified)?f(ol(l(ow(ing)?)?)?)?)$/, true]]);

export const isLive = lookUp([
  [/^(live|active|open|new|booked|verified|confirmed|cleared|amended|done|valid(ated)?)$/, true],
]);

/** Days, with or without a word for them: 2, 2D, 2 BD, T+2. */
export function lagOf(text: string): number | undefined {
  const days = /^(?:t ?\+ ?)?(\d+)(?:[.,]0+)? ?(?:b?d|b|(?:business )?days?)?$/i.exec(text)?.[1];
  return days === undefined ? undefined : Number(days);
}
