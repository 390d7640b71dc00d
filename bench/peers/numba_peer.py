"""The Numba peer: blocks of paths, with paths innermost so that LLVM vectorises every loop."""

from math import factorial

import numpy as np

from harness import run_peer
from numba_normals import compiled, fill_normals, seed_streams

# Few enough paths for a block and its holdings to stay in the first-level cache.
BLOCK = 64

# Where each row of BLOCK paths starts in one flat array. Constant offsets let LLVM prove that rows
# do not overlap; with separate arrays it would need too many run-time checks to vectorise.
(
    RD, RF, FX, ACCRUED, RD_SHOCK, ID_SHOCK, RF_SHOCK, IF_SHOCK, DOMESTIC_GAIN, FOREIGN_GAIN,
    GROWTH, UNHEDGED, DOMESTIC_GAINS, FOREIGN_GAINS, Z0, Z1, Z2, Z3, Z4, END,
) = range(0, 20 * BLOCK, BLOCK)

EXP_SERIES = tuple(1 / factorial(k) for k in range(13, -1, -1))


@compiled
def rate_expm1(x):
    """coefficients.ts refuses a job on which this series or the next would not be exact."""
    return x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24))))


@compiled
def fx_expm1(x):
    high = 1 / 24 + x * (1 / 120 + x * (1 / 720 + x * (1 / 5040)))
    return x * (1 + x * (1 / 2 + x * (1 / 6 + x * high)))


@compiled
def exp(x):
    """2^k·exp(x − k·log 2). Without Intel's SVML, a call to np.exp keeps its loop scalar."""
    k = np.rint(x * (1 / np.log(2.0)))
    rest = x - k * np.log(2.0)
    series = 0.0
    for coefficient in EXP_SERIES:
        series = series * rest + coefficient
    return series * np.int64((np.int32(k) + 1023) << 52).view(np.float64)


@compiled
def rebalance(job, legs, block, holdings):
    """A holding is φ·(1 + δF)/δ: BLOCK paths of the domestic contract, then of the foreign one."""
    for j in range(len(holdings)):
        constant, domestic, foreign, fixed_constant, fixed_foreign, foreign_ratio = legs[j]
        accruing = 1.0 if j == 0 else 0.0
        for p in range(BLOCK):
            rd, rf, accrued = block[RD + p], block[RF + p], accruing * block[ACCRUED + p]
            floating = job.floating_amount * exp(constant + domestic * rd + foreign * rf + accrued)
            fixed = job.fixed_amount * exp(fixed_constant + fixed_foreign * rf)
            holdings[j, p] = floating
            holdings[j, BLOCK + p] = foreign_ratio * (floating + fixed) / block[FX + p]


@compiled
def advance_market(job, c, block):
    """Moves the rates and FX. `c` is the lower triangle of the step's Cholesky factor, by rows."""
    domestic, foreign = job.domestic, job.foreign
    for p in range(BLOCK):
        z0, z1, z2, z3 = block[Z0 + p], block[Z1 + p], block[Z2 + p], block[Z3 + p]
        rd_shock = c[0] * z0
        id_shock = c[1] * z0 + c[2] * z1
        rf_shock = c[3] * z0 + c[4] * z1 + c[5] * z2
        if_shock = c[6] * z0 + c[7] * z1 + c[8] * z2 + c[9] * z3
        fx_shock = c[10] * z0 + c[11] * z1 + c[12] * z2 + c[13] * z3 + c[14] * block[Z4 + p]
        rd_integral = domestic.duration * block[RD + p] + domestic.integral_drift + id_shock
        rf_integral = foreign.duration * block[RF + p] + foreign.integral_drift + if_shock
        block[RD + p] = domestic.decay * block[RD + p] + domestic.rate_drift + rd_shock
        block[RF + p] = foreign.decay * block[RF + p] + foreign.rate_drift + rf_shock
        block[FX + p] *= 1 + fx_expm1(rd_integral - rf_integral + job.fx_drift + fx_shock)
        block[ACCRUED + p] += rd_integral
        block[GROWTH + p] = 1 + rate_expm1(rf_integral + job.spread)
        block[RD_SHOCK + p], block[RF_SHOCK + p] = rd_shock, rf_shock
        block[ID_SHOCK + p], block[IF_SHOCK + p] = id_shock, if_shock
        block[DOMESTIC_GAIN + p] = block[FOREIGN_GAIN + p] = 0


@compiled
def settle(moves, block, holdings):
    for j in range(len(holdings)):
        domestic_loading, domestic_drift = moves[j, 0, 0], moves[j, 0, 1]
        foreign_loading, foreign_drift = moves[j, 1, 0], moves[j, 1, 1]
        for p in range(BLOCK):
            domestic = domestic_loading * block[RD_SHOCK + p] + domestic_drift
            foreign = foreign_loading * block[RF_SHOCK + p] + foreign_drift
            if j == 0:
                domestic += block[ID_SHOCK + p]
                foreign += block[IF_SHOCK + p]
            domestic = holdings[j, p] * rate_expm1(domestic)
            foreign = holdings[j, BLOCK + p] * rate_expm1(foreign)
            holdings[j, p] += domestic
            holdings[j, BLOCK + p] += foreign
            block[DOMESTIC_GAIN + p] += domestic
            block[FOREIGN_GAIN + p] += foreign
    for p in range(BLOCK):
        growth, foreign_gain = block[GROWTH + p], block[FOREIGN_GAIN + p] * block[FX + p]
        block[UNHEDGED + p] *= growth
        block[DOMESTIC_GAINS + p] = block[DOMESTIC_GAINS + p] * growth + block[DOMESTIC_GAIN + p]
        block[FOREIGN_GAINS + p] = block[FOREIGN_GAINS + p] * growth + foreign_gain


@compiled
def backtest(tables, cholesky, streams, block):
    """Returns three accounts: the premium less the swap's payments, and each hedge's gains."""
    job = tables.job
    block[:] = 0
    block[RD : RD + BLOCK] = job.domestic.initial
    block[RF : RF + BLOCK] = job.foreign.initial
    block[FX : FX + BLOCK] = job.fx_spot
    block[UNHEDGED : UNHEDGED + BLOCK] = job.initial_value
    normals, words = block[Z0:END], np.empty(END - Z0, np.uint64)
    all_holdings = np.empty((job.periods, 2 * BLOCK))
    for period in range(job.periods):
        holdings = all_holdings[period:]
        for step in range(job.steps_per_period):
            if (period * job.steps_per_period + step) % job.rebalance_steps == 0:
                rebalance(job, tables.legs[step], block, holdings)
            fill_normals(normals, words, streams, tables.ziggurat_edges)
            advance_market(job, cholesky, block)
            settle(tables.moves[step], block, holdings)
        for p in range(BLOCK):
            block[UNHEDGED + p] -= job.floating_amount * exp(block[ACCRUED + p]) + job.fixed_amount
            block[ACCRUED + p] = 0
    return block[UNHEDGED : FOREIGN_GAINS + BLOCK].reshape(3, BLOCK)


def simulate(tables, paths, seed):
    cholesky = tuple(tables.job.cholesky[np.tril_indices(5)])
    streams, block = seed_streams(seed), np.empty(END)
    return np.hstack(
        [backtest(tables, cholesky, streams, block).cumsum(axis=0) for _ in range(0, paths, BLOCK)]
    )


if __name__ == "__main__":
    run_peer(simulate)
