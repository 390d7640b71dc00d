# A desk hedges USD 100m with listed three-month futures and pays for each trade. Which rule is best?
# Half a tick is 0.25 bp for SOFR contracts, and 0.125 bp for ICE's €STR ones. The fees are illustrative.
version: 1

model:
  domestic:
    { currency: USD, initialRate: 3.67%, meanReversion: 3, longRunMean: 3.67%, volatility: 120bp }
  foreign:
    { currency: EUR, initialRate: 1.933%, meanReversion: 3, longRunMean: 1.933%, volatility: 100bp }
  fx: { spot: 1.178, volatility: 7.5% }
  correlation: { domesticForeign: 0.25, domesticFx: -0.25, foreignFx: 0.1 }

swap: { maturity: 5Y, gamma: 1, notional: 100m }
collateral: { spread: 20bp }
hedge:
  aim: offset # the P&L of the swap's holder
  futures: quarterly
  listed: 12
  wholeContracts: true
  costs:
    halfSpreadBp: { domestic: 0.25, foreign: 0.125 }
    feePerContract: 1.5
  rebalance: [daily, weekly, monthly, quarterly]
simulation: { paths: 20_000, controlVariates: true }
report: { riskAversion: 1 }

sweep:
  hedge.band: [0, 50, 200, 800] # USD of unhedged exposure per bp
