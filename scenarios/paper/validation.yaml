# Table 2 of arXiv:2603.07863: five swaps at par, whose simulated value should be zero.
version: 1

model:
  domestic: { initialRate: 0.0367, meanReversion: 3, drift: 0.1101, volatility: 0.012 }
  foreign: { initialRate: 0.01933, meanReversion: 3, drift: 0.05799, volatility: 0.01 }
  fx: { spot: 1.178, volatility: 0.075 }
  correlation: { domesticForeign: 0.25, domesticFx: -0.25, foreignFx: 0.1 }

swap: { maturity: 5 }
collateral: { spread: 0.002 }
simulation: { paths: 1_000_000 }

cases:
  0 to 0.5Y, β = 0: { swap.maturity: 0.5, collateral.beta: 0 }
  0.5Y to 1Y, β = 0.5: { swap.start: 0.5, swap.maturity: 1, collateral.beta: 0.5 }
  2.5Y to 3Y, β = 1: { swap.start: 2.5, swap.maturity: 3 }
  3Y, β = 0.5: { swap.maturity: 3, collateral.beta: 0.5 }
  5Y, β = 1: {}
