# A USD 100m payer swap, about 100 bp above par, whose agreement accepts three currencies.
# The first case is the collateral in place. The sterling figures are illustrative.
version: 1

model:
  domestic:
    { currency: USD, initialRate: 3.67%, meanReversion: 3, longRunMean: 3.67%, volatility: 120bp }
  foreign:
    { currency: EUR, initialRate: 1.933%, meanReversion: 3, longRunMean: 1.933%, volatility: 100bp }
  fx: { spot: 1.178, volatility: 7.5% }
  correlation: { domesticForeign: 0.25, domesticFx: -0.25, foreignFx: 0.1 }

swap: { maturity: 5Y, fixedRate: 4.7%, notional: 100m }

cases:
  usd: { collateral.currency: domestic }
  eur: { collateral.spread: 20bp }
  gbp:
    collateral.spread: 10bp
    model.foreign: { currency: GBP, initialRate: 4.2%, longRunMean: 3.9%, volatility: 110bp }
    model.fx: { spot: 1.34, volatility: 8% }
