# You hold a USD 100m SOFR swap, collateralised in euros, and hedge it for a year with listed futures.
# How much risk is left, what does the hedge cost, and how much cash do its margin calls take?
version: 1

model:
  # Each rate has a fast factor and a slow one, which together move a 5-year rate by about 100 bp a year
  # in dollars. The parameters are illustrative; `hedgelab calibrate` fits them to your own curves.
  domestic:
    { currency: USD, initialRate: 3.67%, meanReversion: 2.2, longRunMean: 3.67%, volatility: 178bp }
  foreign:
    { currency: EUR, initialRate: 1.933%, meanReversion: 2, longRunMean: 1.933%, volatility: 130bp }
  fx: { spot: 1.178, volatility: 7.5% }
  correlation: { domesticForeign: 0.45, domesticFx: 0.22, foreignFx: -0.08 }
  factors:
    usdLevel:
      moves: domestic
      meanReversion: 0.05
      volatility: 120bp
      correlation: { domestic: -0.88, foreign: -0.51, fx: -0.25 }
    eurLevel:
      moves: foreign
      meanReversion: 0.05
      volatility: 90bp
      correlation: { foreign: -0.85, domestic: -0.53, usdLevel: 0.6, fx: 0.1 }
    xccy: { moves: basis, meanReversion: 0.5, volatility: 15bp } # the cross-currency basis

swap: { maturity: 5Y, paymentsPerYear: 1, fixedRate: par, notional: 100m, side: payer }

collateral:
  currency: foreign # or domestic
  convention: foreign-rate # the paper's; fx-swapped counts the FX carry, as dealers do
  spread: 20bp

hedge:
  aim: offset # the P&L of the swap's holder
  futures: quarterly
  listed: 20 # five years of three-month contracts
  allocation: strip # or stack, or minimum-variance
  wholeContracts: true
  costs: { halfSpreadBp: 0.25, feePerContract: 1.5 }
  rebalance: [weekly, monthly]

simulation: { paths: 20_000, horizon: 1Y, controlVariates: true }
output: { profile: monthly }
