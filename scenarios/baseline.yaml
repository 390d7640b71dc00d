# The experiment of arXiv:2603.07863: a 5-year SOFR swap at par, collateralised in euros.
# Its rates barely move; `hedgelab init --template realistic` starts from a market like today's.
# Times are in years and rates in decimals; 5Y, 3.67% and 20bp work too.
version: 1

model:
  # dr = (drift − meanReversion·r) dt + volatility dZ. Before varying meanReversion, replace drift
  # with longRunMean (here 0.0367 and 0.01933), or the long-run rate will move too.
  domestic:
    currency: USD
    initialRate: 0.0367
    meanReversion: 3
    drift: 0.1101
    volatility: 0.012
  foreign:
    currency: EUR
    initialRate: 0.01933
    meanReversion: 3
    drift: 0.05799
    volatility: 0.01
  fx:
    spot: 1.178 # domestic per foreign
    volatility: 0.075
    basis: 0
  correlation:
    domesticForeign: 0.25
    domesticFx: -0.25
    foreignFx: 0.1

swap:
  start: 0
  maturity: 5 # from today
  paymentsPerYear: 2
  fixedRate: par # or a number
  fixedRateOffset: 0 # added to it
  gamma: 0 # the weight of the foreign floating leg: 1 is a SOFR/€STR differential swap
  notional: 1
  side: payer # pays fixed; or receiver

collateral:
  currency: foreign # or domestic
  convention: foreign-rate # the paper's; fx-swapped counts the FX carry, as dealers do
  beta: 1 # the collateralised share
  spread: 0.002 # or [{ until: 1, value: 0.001 }, …]
  fundingSpread: 0

hedge:
  # aim: offset # the P&L of whoever holds the swap; the default is that of whoever sold it
  rebalance: [daily, weekly, monthly] # also quarterly, never, or a number of steps
  # futures: quarterly # listed three-month contracts, in place of one per period
  # costs: { halfSpreadBp: 0.25, feePerContract: 1 }

simulation:
  paths: 100000
  stepsPerYear: 252
  seed: 1
  controlVariates: true # the same precision in the variances from far fewer paths

# Compare named variants, and try every combination of some values:
# cases:
#   usd: { collateral.currency: domestic, collateral.spread: 0 }
#   eur: {}
# sweep:
#   swap.maturity: [1, 5, 10]
