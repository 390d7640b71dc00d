# Where does foreign collateral leave risk that SOFR futures cannot hedge? The answer is the
# variance ratio of Hd, over moneyness, mean reversion, maturity and β, under both conventions.
version: 1

model:
  domestic:
    { currency: USD, initialRate: 3.67%, meanReversion: 3, longRunMean: 3.67%, volatility: 120bp }
  foreign:
    { currency: EUR, initialRate: 1.933%, meanReversion: 3, longRunMean: 1.933%, volatility: 100bp }
  fx: { spot: 1.178, volatility: 7.5% }
  correlation: { domesticForeign: 0.25, domesticFx: -0.25, foreignFx: 0.1 }

swap: { maturity: 5Y }
collateral: { spread: 20bp }
hedge: { rebalance: weekly }
simulation: { paths: 2000, controlVariates: true }
output: { errors: false, tracedPaths: 0 }

# A case is a convention and a speed of mean reversion, which is the same for both rates.
cases:
  foreign-rate, b=0.1: &slow { model.domestic.meanReversion: 0.1, model.foreign.meanReversion: 0.1 }
  foreign-rate, b=1: &medium { model.domestic.meanReversion: 1, model.foreign.meanReversion: 1 }
  foreign-rate, b=3: {}
  fx-swapped, b=0.1: { <<: *slow, collateral.convention: fx-swapped }
  fx-swapped, b=1: { <<: *medium, collateral.convention: fx-swapped }
  fx-swapped, b=3: { collateral.convention: fx-swapped }
sweep:
  swap.fixedRateOffset: [-300bp, -100bp, 0, 100bp, 300bp]
  swap.maturity: [2, 5, 10]
  collateral.beta: [1, 0.5]
