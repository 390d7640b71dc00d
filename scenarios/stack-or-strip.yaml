# You hold a 3-year SOFR swap for a year. Does it matter which futures hedge it?
version: 1

model:
  # The three dollar factors of usd-eur.yaml, fitted to SOFR OIS curves from 2022 to March 2024. Their
  # large volatilities offset each other. The euro plays no part, as the collateral is in dollars.
  domestic:
    {
      currency: USD,
      initialRate: 3.62%,
      meanReversion: 0.0807,
      longRunMean: 3.62%,
      volatility: 192bp,
    }
  foreign:
    { currency: EUR, initialRate: 1.96%, meanReversion: 0.14, longRunMean: 1.96%, volatility: 68bp }
  fx: { spot: 1.17, volatility: 7.6% }
  correlation: { domesticForeign: 0, domesticFx: 0, foreignFx: 0 }
  factors:
    domestic2:
      {
        moves: domestic,
        meanReversion: 0.724,
        volatility: 644bp,
        correlation: { domestic: -0.393 },
      }
    domestic3:
      moves: domestic
      meanReversion: 1.548
      volatility: 636bp
      correlation: { domestic: 0.079, domestic2: -0.942 }

swap: { maturity: 3Y, paymentsPerYear: 1, notional: 100m }
collateral: { currency: domestic }
hedge: { aim: offset, futures: quarterly, rebalance: weekly }
simulation: { paths: 20_000, horizon: 1Y, controlVariates: true }

cases:
  stack: { hedge.allocation: stack } # everything in the second contract
  short strip: { hedge.listed: 4 } # the first year's contracts, the last of which takes the rest
  full strip: { hedge.listed: 12 } # a contract for every quarter of the swap
