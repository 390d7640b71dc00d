"""The NumPy peer: blocks of paths that fit the cache, matrix products, and arithmetic in place."""

import numpy as np

from harness import run_peer
from numpy_normals import Normals

# Smaller blocks pay for the interpreter, larger ones for leaving the second-level cache.
BLOCK = 4096

# Rows of the state. Every linear function of it, constants included, is one matrix product.
NORMALS = slice(0, 5)
ONE, RD, RF, ACCRUED, LOG_FX = range(5, 10)
ROWS = 10

# Rows of the Cholesky factor: the shocks to rd, ∫rd, rf, ∫rf and log Q.
RD_SHOCK, ID_SHOCK, RF_SHOCK, IF_SHOCK, FX_SHOCK = range(5)

# With y = x·SCALE the series x + x²/2 + x³/6 + x⁴/24 is monic in y, which saves a pass.
SCALE = 24**-0.25


def rate_expm1(y, out):
    """expm1(y / SCALE). coefficients.ts refuses a job on which four terms would not be exact."""
    np.add(y, 1 / (6 * SCALE**3), out=out)
    out *= y
    out += 1 / (2 * SCALE**2)
    out *= y
    out += 1 / SCALE
    out *= y


def linear_maps(tables):
    """Matrices that take the state to the next state, to a step's exponents, and to the legs'."""
    job, moves, legs, _ = tables
    unit = np.eye(ROWS)
    shock = job.cholesky @ unit[NORMALS]
    rates, integrals = [], []
    for rate, row, first in (job.domestic, RD, RD_SHOCK), (job.foreign, RF, RF_SHOCK):
        rates.append(rate.decay * unit[row] + rate.rate_drift * unit[ONE] + shock[first])
        integrals.append(
            rate.duration * unit[row] + rate.integral_drift * unit[ONE] + shock[first + 1]
        )
    fx_move = integrals[0] - integrals[1] + job.fx_drift * unit[ONE] + shock[FX_SHOCK]
    advance = np.array([*rates, unit[ACCRUED] + integrals[0], unit[LOG_FX] + fx_move])

    # Each step's rows: the collateral's interest, then (domestic, foreign) contracts by period.
    contracts = moves[..., :1] * shock[[RD_SHOCK, RF_SHOCK]] + moves[..., 1:] * unit[ONE]
    contracts[:, 0] += shock[[ID_SHOCK, IF_SHOCK]]
    exponents = np.insert(
        contracts.reshape(len(moves), -1, ROWS), 0, integrals[1] + job.spread * unit[ONE], axis=1
    )

    floating = legs[..., :3] @ unit[[ONE, RD, RF]]
    floating[:, 0] += unit[ACCRUED]
    fixed = legs[..., 3:5] @ unit[[ONE, RF]]
    leg_exponents = np.stack([floating, fixed], axis=2).reshape(len(legs), -1, ROWS)
    return advance, SCALE * exponents[..., : RF + 1], leg_exponents[..., ONE : ACCRUED + 1].copy()


def backtest(tables, maps, normals, paths):
    job = tables.job
    advance, exponents, leg_exponents = maps
    state, following = np.zeros((2, ROWS, paths))
    state[ONE] = following[ONE] = 1
    state[RD], state[RF] = job.domestic.initial, job.foreign.initial
    state[LOG_FX] = np.log(job.fx_spot)
    fx = np.full(paths, job.fx_spot)
    # Three accounts that grow at r^β: the premium less the swap's payments, and each hedge's gains.
    accounts = np.zeros((3, paths))
    accounts[0] = job.initial_value
    gain = np.empty((2, paths))
    # Futures positions as φ·(1 + δF)/δ, by period and economy, in the contract's own currency.
    all_holdings = np.empty((job.periods, 2, paths))
    all_arguments, all_returns = np.empty((2, 1 + 2 * job.periods, paths))

    for period in range(job.periods):
        live = job.periods - period
        holdings = all_holdings[period:]
        floating, foreign = holdings[:, 0], holdings[:, 1]
        arguments, returns = all_arguments[: 1 + 2 * live], all_returns[: 1 + 2 * live]
        growth, moves = returns[0], returns[1:].reshape(holdings.shape)
        flat_holdings, flat_moves = holdings.reshape(2 * live, -1), moves.reshape(live, -1)
        ones, flat_gain = np.ones(live), gain.reshape(-1)
        for step in range(job.steps_per_period):
            if (period * job.steps_per_period + step) % job.rebalance_steps == 0:
                np.matmul(leg_exponents[step, : 2 * live], state[ONE : ACCRUED + 1], out=flat_holdings)
                np.exp(holdings, out=holdings)
                floating *= job.floating_amount
                foreign *= job.fixed_amount
                foreign += floating
                foreign *= tables.legs[step, :live, 5:]
                foreign *= 1 / fx

            normals.fill(state[NORMALS].reshape(-1))
            np.matmul(exponents[step, : 1 + 2 * live], state[: RF + 1], out=arguments)
            np.matmul(advance, state, out=following[RD:])
            state, following = following, state
            np.exp(state[LOG_FX], out=fx)

            rate_expm1(arguments, out=returns)
            moves *= holdings
            holdings += moves
            np.matmul(ones, flat_moves, out=flat_gain)
            gain[1] *= fx
            growth += 1
            accounts *= growth
            accounts[1:] += gain
        accounts[0] -= job.floating_amount * np.exp(state[ACCRUED]) + job.fixed_amount
        state[ACCRUED] = 0
    return accounts.cumsum(axis=0)


def simulate(tables, paths, seed):
    blocks = -(-paths // BLOCK)
    size = -(-paths // (8 * blocks)) * 8  # Equal blocks of whole cache lines.
    maps, normals = linear_maps(tables), Normals(tables.ziggurat_edges, 5 * size, seed)
    return np.hstack([backtest(tables, maps, normals, size) for _ in range(blocks)])


if __name__ == "__main__":
    run_peer(simulate)
