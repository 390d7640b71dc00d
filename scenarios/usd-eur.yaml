# A five-year SOFR swap collateralised in euros, in a market estimated from history. Time 0 is
# 2026-04-09, and a year is 365 days. docs/history.md gives the methods.
#
# Sources:
#   SOFR      Federal Reserve Bank of New York, Secured Overnight Financing Rate
#   €STR      European Central Bank, euro short-term rate (EST.B.EU000A2X2A25.WT)
#   EUR/USD   European Central Bank, euro foreign exchange reference rates
#   SOFR OIS  Bloomberg's par rates, as in github.com/MarkHendricks/finm-fixedincome-2025
#
# The three dollar factors and all correlations were fitted to the weekly changes from 2022-01-03
# to 2024-03-15. The euro rate and the FX volatility were fitted to the daily fixings from
# 2019-10-01 to 2026-04-09. These are real-world estimates, not market prices: they hold no risk
# premium. ± is one standard error, robust to fat tails but not to a change of policy regime.
#
# The dollar factors mean something only together, so do not change one alone. Their large
# volatilities offset each other, and leave forward rates between 61 bp (the next three months)
# and 167 bp (12 to 18 months ahead).
#
# The euro rate has one factor, so results leave out euro curve risk. Its mean reversion is poorly
# determined: a sample of 6.5 years can overstate it by 0.61. It also moves in jumps (the largest
# 17 of 1669 moves hold 97% of the variance), so a Gaussian model understates its tails.
version: 1
model:
  # 115 weeks of SOFR OIS curves. The factors explain 95.2% of the variance of the forward rates.
  domestic:
    currency: USD
    initialRate: 0.036194039 # 3.57% ACT/360 as a continuous rate
    longRunMean: 0.036194039 # not estimated: the rate is expected to stay where it is
    meanReversion: 0.0806517 # ± 0.024
    volatility: 0.0191719 # ± 0.0022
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
  # Of weekly changes
  correlation:
    domesticForeign: 0.0324076 # ± 0.075
    domesticFx: -0.346183 # ± 0.13
    foreignFx: -0.0706985 # ± 0.075
  factors:
    domestic2:
      moves: domestic
      meanReversion: 0.723976 # ± 0.22
      volatility: 0.0643995 # ± 0.0086
      correlation:
        domestic: -0.393217 # ± 0.11
        foreign: 0.0999932 # ± 0.12
        fx: 0.0115091 # ± 0.05
    domestic3:
      moves: domestic
      meanReversion: 1.54795 # ± 0.43
      volatility: 0.0636098 # ± 0.011
      correlation:
        domestic: 0.0790684 # ± 0.074
        foreign: -0.114393 # ± 0.13
        fx: 0.0964784 # ± 0.054
        domestic2: -0.942192 # ± 0.02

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
  aim: offset # the P&L of whoever holds the swap and hedges it
  rebalance: [daily, weekly, monthly]
simulation:
  paths: 100000
  stepsPerYear: 252
  seed: 1
