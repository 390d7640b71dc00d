# Figures 2 and 3 of arXiv:2603.07863: dollar collateral without a spread, against euro collateral.
version: 1

model:
  domestic: { initialRate: 0.0367, meanReversion: 3, drift: 0.1101, volatility: 0.012 }
  foreign: { initialRate: 0.01933, meanReversion: 3, drift: 0.05799, volatility: 0.01 }
  fx: { spot: 1.178, volatility: 0.075 }
  correlation: { domesticForeign: 0.25, domesticFx: -0.25, foreignFx: 0.1 }

swap: { maturity: 5 }

cases:
  usd: { collateral.currency: domestic }
  eur: { collateral.spread: 0.002 }
