# How often must a SOFR/€STR differential swap be rebalanced to keep its error within 1 bp?
version: 1

model:
  domestic:
    { currency: USD, initialRate: 3.67%, meanReversion: 3, longRunMean: 3.67%, volatility: 120bp }
  foreign:
    { currency: EUR, initialRate: 1.933%, meanReversion: 3, longRunMean: 1.933%, volatility: 100bp }
  fx: { spot: 1.178, volatility: 7.5% }
  correlation: { domesticForeign: 0.25, domesticFx: -0.25, foreignFx: 0.1 }

swap: { maturity: 3Y, gamma: 1, notional: 100m }
collateral: { convention: fx-swapped, spread: 20bp }
hedge:
  rebalance: [daily, 2, weekly, 10, monthly, 42, quarterly]
simulation: { paths: 10_000, controlVariates: true }
report: { toleranceBp: 1 }
