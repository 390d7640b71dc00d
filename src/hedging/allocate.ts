import type { Allocation, Setting } from "./allocation.js";
import { stack, strip } from "./buckets.js";
import { minimumVariance } from "./minimum-variance.js";
import type { HedgeRules } from "./rules.js";
import { shortRate } from "./short-rate.js";

const RULES: Record<HedgeRules["allocation"], (setting: Setting) => Allocation> = {
  "short-rate": shortRate,
  strip,
  stack,
  "minimum-variance": minimumVariance,
};

export function allocate(setting: Setting): Allocation {
  return RULES[setting.hedge.allocation](setting);
}
