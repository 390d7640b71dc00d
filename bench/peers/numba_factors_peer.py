"""The Numba peer for two factors a currency and a basis, hedged with strips of quarterly futures."""

import numpy as np

from factor_tables import read_tables
from harness import run_peer
from numba_normals import compiled, fill_normals, seed_streams
from numba_peer import exp, fx_expm1, rate_expm1

BLOCK = 64

# Rows of one flat array, as in numba_peer.py. D and F are each currency's two factors.
(
    D1, D2, F1, F2, BASIS, FX, ACCRUED, GROWTH, D1_SHOCK, D2_SHOCK, F1_SHOCK, F2_SHOCK,
    ID_SHOCK, IF_SHOCK, DOMESTIC_GAIN, FOREIGN_GAIN, FLOATING, LATER, PER_FX,
    UNHEDGED, DOMESTIC_GAINS, FOREIGN_GAINS,
    DOMESTIC_TURNOVER, FOREIGN_TURNOVER, DOMESTIC_TRADES, FOREIGN_TRADES,
    DOMESTIC_LARGEST, FOREIGN_LARGEST, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, END,
) = range(0, 37 * BLOCK, BLOCK)

# Rows of one contract: 1 + δF, and the number held.
DOMESTIC_QUOTE, FOREIGN_QUOTE, DOMESTIC_HELD, FOREIGN_HELD, CONTRACT = range(0, 5 * BLOCK, BLOCK)

# A change below this share of the position is rounding, and no trade.
NOISE = 1e-11


@compiled
def trade(contracts, j, block):
    for p in range(BLOCK):
        domestic_quote = contracts[j, DOMESTIC_QUOTE + p]
        foreign_quote = contracts[j, FOREIGN_QUOTE + p]
        per_both = 1 / (domestic_quote * foreign_quote)
        domestic = block[FLOATING + p] * foreign_quote * per_both
        foreign = -block[LATER + p] * block[PER_FX + p] * domestic_quote * per_both
        domestic_change = abs(domestic - contracts[j, DOMESTIC_HELD + p])
        foreign_change = abs(foreign - contracts[j, FOREIGN_HELD + p])
        contracts[j, DOMESTIC_HELD + p], contracts[j, FOREIGN_HELD + p] = domestic, foreign
        block[DOMESTIC_TURNOVER + p] += domestic_change
        block[FOREIGN_TURNOVER + p] += foreign_change
        block[DOMESTIC_TRADES + p] += 1.0 if domestic_change > NOISE * abs(domestic) else 0.0
        block[FOREIGN_TRADES + p] += 1.0 if foreign_change > NOISE * abs(foreign) else 0.0
        block[DOMESTIC_LARGEST + p] = max(block[DOMESTIC_LARGEST + p], abs(domestic))
        block[FOREIGN_LARGEST + p] = max(block[FOREIGN_LARGEST + p], abs(foreign))


@compiled
def rebalance(job, legs, block, contracts, running):
    """A domestic contract holds its period's floating leg; a foreign one offsets all LATER ones."""
    floating_amount = job.floating_amount / job.contract_holding
    fixed_amount = job.fixed_amount / job.contract_holding
    for p in range(BLOCK):
        block[LATER + p], block[PER_FX + p] = 0, 1 / block[FX + p]
    quarters = job.quarters_per_period
    for period in range(len(legs) - 1, running // quarters - 1, -1):
        constant, d1, d2, f1, f2, fixed_constant = legs[period]
        accruing = 1.0 if period == running // quarters else 0.0
        for p in range(BLOCK):
            discount = f1 * block[F1 + p] + f2 * block[F2 + p]
            growth = d1 * block[D1 + p] + d2 * block[D2 + p] + accruing * block[ACCRUED + p]
            floating = floating_amount * exp(constant + growth + discount)
            block[FLOATING + p] = floating
            block[LATER + p] += floating + fixed_amount * exp(fixed_constant + discount)
        for j in range(max(period * quarters, running), (period + 1) * quarters):
            trade(contracts, j, block)


@compiled
def correlate(c, block):
    """`c` is the Cholesky factor, by rows. The basis's shock replaces Z4, and the FX rate's Z7."""
    for p in range(BLOCK):
        z0, z1, z2, z3 = block[Z0 + p], block[Z1 + p], block[Z2 + p], block[Z3 + p]
        z4, z5, z6, z7 = block[Z4 + p], block[Z5 + p], block[Z6 + p], block[Z7 + p]
        block[D1_SHOCK + p] = c[0] * z0
        block[D2_SHOCK + p] = c[1] * z0 + c[2] * z1
        block[F1_SHOCK + p] = c[3] * z0 + c[4] * z1 + c[5] * z2
        block[F2_SHOCK + p] = c[6] * z0 + c[7] * z1 + c[8] * z2 + c[9] * z3
        block[Z4 + p] = c[10] * z0 + c[11] * z1 + c[12] * z2 + c[13] * z3 + c[14] * z4
        block[ID_SHOCK + p] = (
            c[15] * z0 + c[16] * z1 + c[17] * z2 + c[18] * z3 + c[19] * z4 + c[20] * z5
        )
        block[IF_SHOCK + p] = (
            c[21] * z0 + c[22] * z1 + c[23] * z2 + c[24] * z3 + c[25] * z4 + c[26] * z5 + c[27] * z6
        )
        block[Z7 + p] = (
            c[28] * z0 + c[29] * z1 + c[30] * z2 + c[31] * z3
            + c[32] * z4 + c[33] * z5 + c[34] * z6 + c[35] * z7
        )


@compiled
def advance_market(job, drifts, block):
    e, n = job.decay, job.duration
    domestic_drift, collateral_drift, fx_drift = drifts[0], drifts[1], drifts[2]
    for p in range(BLOCK):
        d1, d2, f1, f2 = block[D1 + p], block[D2 + p], block[F1 + p], block[F2 + p]
        rd = n[0] * d1 + n[1] * d2 + block[ID_SHOCK + p]
        rf = n[2] * f1 + n[3] * f2 + block[IF_SHOCK + p]
        block[FX + p] *= 1 + fx_expm1(rd - rf + n[4] * block[BASIS + p] + fx_drift + block[Z7 + p])
        block[D1 + p] = e[0] * d1 + block[D1_SHOCK + p]
        block[D2 + p] = e[1] * d2 + block[D2_SHOCK + p]
        block[F1 + p] = e[2] * f1 + block[F1_SHOCK + p]
        block[F2 + p] = e[3] * f2 + block[F2_SHOCK + p]
        block[BASIS + p] = e[4] * block[BASIS + p] + block[Z4 + p]
        block[ACCRUED + p] += rd + domestic_drift
        block[GROWTH + p] = 1 + rate_expm1(rf + collateral_drift)
        block[DOMESTIC_GAIN + p] = block[FOREIGN_GAIN + p] = 0


@compiled
def settle(job, moves, block, contracts, running):
    for j in range(running, len(contracts)):
        d1, d2, domestic_drift = moves[j, 0, 0], moves[j, 0, 1], moves[j, 0, 2]
        f1, f2, foreign_drift = moves[j, 1, 0], moves[j, 1, 1], moves[j, 1, 2]
        for p in range(BLOCK):
            domestic = d1 * block[D1_SHOCK + p] + d2 * block[D2_SHOCK + p] + domestic_drift
            foreign = f1 * block[F1_SHOCK + p] + f2 * block[F2_SHOCK + p] + foreign_drift
            if j == running:
                domestic += block[ID_SHOCK + p]
                foreign += block[IF_SHOCK + p]
            domestic = contracts[j, DOMESTIC_QUOTE + p] * rate_expm1(domestic)
            foreign = contracts[j, FOREIGN_QUOTE + p] * rate_expm1(foreign)
            contracts[j, DOMESTIC_QUOTE + p] += domestic
            contracts[j, FOREIGN_QUOTE + p] += foreign
            block[DOMESTIC_GAIN + p] += contracts[j, DOMESTIC_HELD + p] * domestic
            block[FOREIGN_GAIN + p] += contracts[j, FOREIGN_HELD + p] * foreign
    for p in range(BLOCK):
        growth = block[GROWTH + p]
        domestic = job.contract_holding * block[DOMESTIC_GAIN + p]
        foreign = job.contract_holding * block[FOREIGN_GAIN + p] * block[FX + p]
        block[UNHEDGED + p] *= growth
        block[DOMESTIC_GAINS + p] = block[DOMESTIC_GAINS + p] * growth + domestic
        block[FOREIGN_GAINS + p] = block[FOREIGN_GAINS + p] * growth + foreign


@compiled
def backtest(tables, streams, block, contracts):
    """Returns the three accounts of numba_peer.py, then how each currency's strip has traded."""
    job = tables.job
    block[:] = contracts[:] = 0
    block[FX : FX + BLOCK] = job.fx_spot
    for j in range(len(contracts)):
        contracts[j, DOMESTIC_QUOTE:FOREIGN_QUOTE] = tables.quotes[j, 0]
        contracts[j, FOREIGN_QUOTE:DOMESTIC_HELD] = tables.quotes[j, 1]
    normals, words = block[Z0:END], np.empty(END - Z0, np.uint64)
    for running in range(len(contracts)):
        for step in range(running * job.steps_per_quarter, (running + 1) * job.steps_per_quarter):
            if step % job.rebalance_steps == 0:
                rebalance(job, tables.legs[step], block, contracts, running)
            fill_normals(normals, words, streams, tables.ziggurat_edges)
            correlate(job.cholesky, block)
            advance_market(job, tables.drifts[step], block)
            settle(job, tables.moves[step], block, contracts, running)
        if (running + 1) % job.quarters_per_period == 0:
            for p in range(BLOCK):
                floating = job.floating_amount * exp(block[ACCRUED + p])
                block[UNHEDGED + p] -= floating + job.fixed_amount
                block[ACCRUED + p] = 0
    return block[UNHEDGED:Z0].reshape(-1, BLOCK).copy()


def simulate(tables, paths, seed):
    streams, block = seed_streams(seed), np.empty(END)
    contracts = np.empty((len(tables.quotes), CONTRACT))
    rows = np.hstack([backtest(tables, streams, block, contracts) for _ in range(0, paths, BLOCK)])
    accounts, turnover, trades, largest = np.split(rows, [3, 5, 7])
    return np.vstack([accounts.cumsum(axis=0), turnover.sum(0), trades.sum(0), largest.max(0)])


if __name__ == "__main__":
    run_peer(simulate, read_tables)
