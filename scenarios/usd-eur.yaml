# A five-year SOFR swap collateralised in euros, in a market estimated from public fixings.
#
# Sources:
#   SOFR     Federal Reserve Bank of New York, Secured Overnight Financing Rate
#   €STR     European Central Bank, euro short-term rate (EST.B.EU000A2X2A25.WT)
#   EUR/USD  European Central Bank, euro foreign exchange reference rates
#
# Calibrated by hedgelab to the fixings from 2019-10-01 to 2026-04-09, which is time 0. A year
# is 365 days; shocks were fitted on the weekdays clock.
#
# These are real-world estimates, not market prices: they hold no risk premium. ± is one
# standard error, robust to fat tails but not to a change of policy regime.
#
# The exchange rate and the two overnight rates are fixed at different hours of the day, which
# pulls their daily correlations towards zero.
#
# Warning: SOFR: mean reversion is poorly determined: 0.095 ± 0.13, and a sample of 6.5 years
# can overstate it by 0.61. Try other dates, and sweep meanReversion.
#
# Warning: SOFR: it moves in jumps: the largest 17 of 1626 moves hold 83% of the variance, so a
# Gaussian model understates its tails.
#
# Warning: €STR: mean reversion is poorly determined: 0.14 ± 0.11, and a sample of 6.5 years
# can overstate it by 0.61. Try other dates, and sweep meanReversion.
#
# Warning: €STR: it moves in jumps: the largest 17 of 1669 moves hold 97% of the variance, so a
# Gaussian model understates its tails.
version: 1
model:
  # SOFR: 1627 fixings from nyfed_sofr.csv
  domestic:
    currency: USD
    initialRate: 0.036194039 # 3.57% ACT/360 as a continuous rate
    meanReversion: 0.0949836 # ± 0.13
    drift: 0.00526006 # ± 0.0056; or longRunMean: 0.0553786
    volatility: 0.00950939 # ± 0.0012
  # €STR: 1670 fixings from ecb_portal_estr.csv
  foreign:
    currency: EUR
    initialRate: 0.019577669 # 1.931% ACT/360 as a continuous rate
    meanReversion: 0.139991 # ± 0.11
    drift: 0.00565759 # ± 0.0029; or longRunMean: 0.040414
    volatility: 0.00678893 # ± 0.0011
  # USD per EUR: 1670 fixings from ecb_eurofxref-hist.csv
  fx:
    spot: 1.1685 # USD per EUR
    volatility: 0.0757525 # ± 0.0022
    basis: 0 # fixings do not show it
  # On the 1612 dates that the three series share
  correlation:
    domesticForeign: 0.000638837 # ± 0.0056
    domesticFx: -0.0420402 # ± 0.032
    foreignFx: -0.0410446 # ± 0.042

# Nothing below is estimated: put in your own trade and collateral terms.
swap:
  start: 0
  maturity: 5
  paymentsPerYear: 2
  fixedRate: par
  notional: 1
collateral:
  currency: foreign
  convention: foreign-rate # or fx-swapped, which counts the FX carry
  beta: 1
  spread: 0
hedge:
  rebalance: [daily, weekly, monthly]
simulation:
  paths: 100000
  stepsPerYear: 252
  seed: 1
