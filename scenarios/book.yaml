# A desk's book on 9 April 2026. Which futures hedge it, and how well do they do over the next year?
# The quotes, fixings and trades in book/ are invented; docs/desk.md says how to put in your own.
version: 1
asOf: 2026-04-09

model:
  # Each rate has a fast factor, which is the one written here, and a slow one among `factors`.
  domestic:
    currency: USD
    curve: book/usd-quotes.csv
    fixings: book/sofr.csv
    meanReversion: 2.2
    volatility: 178bp
  foreign:
    currency: EUR
    curve: book/eur-quotes.csv
    fixings: book/estr.csv
    meanReversion: 1.8
    volatility: 115bp
  fx: { spot: 1.17, volatility: 7.5% }
  correlation: { domesticForeign: 0.45, domesticFx: 0.2, foreignFx: 0 }
  factors:
    usdLevel:
      moves: domestic
      meanReversion: 0.05
      volatility: 120bp
      correlation: { domestic: -0.88, foreign: -0.45, fx: -0.25 }
    eurLevel:
      moves: foreign
      meanReversion: 0.05
      volatility: 85bp
      correlation: { foreign: -0.85, domestic: -0.45, usdLevel: 0.55, fx: 0.05 }

swaps: book/trades.csv
collateral: { currency: USD }

hedge:
  aim: offset # the P&L of the book's holder
  listed: 20
  wholeContracts: true
  costs:
    halfSpreadBp: { domestic: 0.25, foreign: 0.125 }
    feePerContract: 1.5
  rebalance: [weekly, monthly]
simulation: { paths: 10_000, horizon: 1Y, controlVariates: true }
output: { profile: monthly }
