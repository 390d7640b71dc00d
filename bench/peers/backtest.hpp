// The backtest of one path, or of several side by side: Real is double or Lanes.
#pragma once

#include "harness.hpp"

// Taylor series for expm1. coefficients.ts refuses a job on which they would not be exact.
template <class Real>
inline Real rateExpm1(Real x) {
  return x * (1 + x * (1. / 2 + x * (1. / 6 + x * (1. / 24))));
}

template <class Real>
inline Real fxExpm1(Real x) {
  const Real high = 1. / 24 + x * (1. / 120 + x * (1. / 720 + x * (1. / 5040)));
  return x * (1 + x * (1. / 2 + x * (1. / 6 + x * high)));
}

// A period's futures positions, as φ·(1 + δF)/δ in each contract's own currency.
template <class Real>
struct Holding {
  Real domestic, foreign;
};

// Returns the errors of H0, Hd and Hdf. `draw()` gives a step's five standard normals, and
// `holdings` is working space for one Holding a period.
template <class Real, class Draw>
std::array<Real, 3> backtest(const Tables& tables, Holding<Real>* __restrict holdings, Draw draw) {
  using std::exp;
  const Job job = tables.job;
  const auto& c = job.cholesky;
  const int periods = job.periods, stepsPerPeriod = job.stepsPerPeriod;
  Real rd = job.domestic.initial, rf = job.foreign.initial, fx = job.fxSpot;
  // Three accounts that grow at r^β: the premium less the swap's payments, and each hedge's gains.
  Real unhedged = job.initialValue, domesticGains = 0, foreignGains = 0;
  int untilRebalance = 0;

  // holdings[0] is the running period's; it lapses when the period pays.
  for (int live = periods; live > 0; live--, holdings++) {
    Real accrued = 0;
    for (int step = 0; step < stepsPerPeriod; step++) {
      if (untilRebalance-- == 0) {
        untilRebalance = job.rebalanceSteps - 1;
        const Real perFx = 1 / fx;
        for (int j = 0; j < live; j++) {
          const Legs& legs = tables.legs[step * periods + j];
          const Real exponent = legs.floatingConstant + legs.floatingDomestic * rd +
                                legs.floatingForeign * rf + (j == 0 ? accrued : 0);
          const Real floating = job.floatingAmount * exp(exponent);
          const Real fixed = job.fixedAmount * exp(legs.fixedConstant + legs.fixedForeign * rf);
          holdings[j] = {floating, legs.foreignRatio * (floating + fixed) * perFx};
        }
      }

      const auto z = draw();
      const Real rdShock = c[0][0] * z[0];
      const Real idShock = c[1][0] * z[0] + c[1][1] * z[1];
      const Real rfShock = c[2][0] * z[0] + c[2][1] * z[1] + c[2][2] * z[2];
      const Real ifShock = c[3][0] * z[0] + c[3][1] * z[1] + c[3][2] * z[2] + c[3][3] * z[3];
      const Real fxShock =
          c[4][0] * z[0] + c[4][1] * z[1] + c[4][2] * z[2] + c[4][3] * z[3] + c[4][4] * z[4];
      const Real rdIntegral = job.domestic.duration * rd + job.domestic.integralDrift + idShock;
      const Real rfIntegral = job.foreign.duration * rf + job.foreign.integralDrift + ifShock;
      rd = job.domestic.decay * rd + (job.domestic.rateDrift + rdShock);
      rf = job.foreign.decay * rf + (job.foreign.rateDrift + rfShock);
      fx += fx * fxExpm1(rdIntegral - rfIntegral + job.fxDrift + fxShock);
      accrued += rdIntegral;

      const Move* moves = &tables.moves[step * periods];
      Real domesticGain = 0, foreignGain = 0;
      const auto settle = [&](int j, Real domesticOffset, Real foreignOffset) {
        const Real domestic = rateExpm1(moves[j].domesticLoading * rdShock + domesticOffset);
        const Real foreign = rateExpm1(moves[j].foreignLoading * rfShock + foreignOffset);
        domesticGain += holdings[j].domestic * domestic;
        foreignGain += holdings[j].foreign * foreign;
        holdings[j].domestic += holdings[j].domestic * domestic;
        holdings[j].foreign += holdings[j].foreign * foreign;
      };
      settle(0, idShock + moves[0].domesticDrift, ifShock + moves[0].foreignDrift);
      for (int j = 1; j < live; j++) settle(j, moves[j].domesticDrift, moves[j].foreignDrift);

      const Real growth = 1 + rateExpm1(rfIntegral + job.spread);
      unhedged *= growth;
      domesticGains = domesticGains * growth + domesticGain;
      foreignGains = foreignGains * growth + foreignGain * fx;
    }
    unhedged -= job.floatingAmount * exp(accrued) + job.fixedAmount;
  }
  return {unhedged, unhedged + domesticGains, unhedged + domesticGains + foreignGains};
}
