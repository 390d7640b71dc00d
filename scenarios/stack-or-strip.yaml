# You hold a 3-year SOFR swap for a year. Does it matter which futures hedge it?
version: 1

model:
  # A fast factor and a slow one, so that the curve can twist. The parameters are illustrative.
  domestic:
    { currency: USD, initialRate: 3.67%, meanReversion: 2.2, longRunMean: 3.67%, volatility: 178bp }
  foreign:
    { currency: EUR, initialRate: 1.933%, meanReversion: 2, longRunMean: 1.933%, volatility: 130bp }
  fx: { spot: 1.178, volatility: 7.5% }
  correlation: { domesticForeign: 0, domesticFx: 0.22, foreignFx: 0 }
  factors:
    usdLevel:
      moves: domestic
      meanReversion: 0.05
      volatility: 120bp
      correlation: { domestic: -0.88, fx: -0.25 }

swap: { maturity: 3Y, paymentsPerYear: 1, notional: 100m }
collateral: { currency: domestic }
hedge: { aim: offset, futures: quarterly, rebalance: weekly }
simulation: { paths: 20_000, horizon: 1Y, controlVariates: true }

cases:
  stack: { hedge.allocation: stack } # everything in the second contract
  short strip: { hedge.listed: 4 } # the first year's contracts, the last of which takes the rest
  full strip: { hedge.listed: 12 } # a contract for every quarter of the swap
