# A USD 100m ten-year payer swap, about 100 bp above par, whose agreement lets whoever posts
# collateral change between dollars and euros on any day: hedgelab cheapest FILE --switching.
# The basis, its volatility and its mean reversion are illustrative, and not fitted to any market.
version: 1

model:
  domestic:
    { currency: USD, initialRate: 3.67%, meanReversion: 0.1, longRunMean: 3.67%, volatility: 100bp }
  foreign:
    { currency: EUR, initialRate: 1.93%, meanReversion: 0.1, longRunMean: 1.93%, volatility: 80bp }
  fx:
    spot: 1.178
    volatility: 7.5%
    # What euro cash earns over SOFR, once it is swapped into dollars.
    basis: [{ until: 3, value: -5bp }, { until: 10, value: 5bp }]
  correlation: { domesticForeign: 0.25, domesticFx: -0.25, foreignFx: 0.1 }
  factors:
    xccy: { moves: basis, meanReversion: 0.5, volatility: 25bp }

swap: { maturity: 10Y, paymentsPerYear: 1, fixedRate: 4.7%, notional: 100m }
collateral: { convention: fx-swapped }
simulation: { paths: 100000, stepsPerYear: 52 }

# The first case is the collateral in place.
cases:
  usd: { collateral.currency: domestic }
  eur: { collateral.currency: foreign }
