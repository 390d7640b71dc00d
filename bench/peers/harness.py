"""What the Python peers share around the simulation: arguments, tables, the clock and the result."""

import json
import sys
import time
from collections import namedtuple
from pathlib import Path

import numpy as np

HEDGES = ("H0", "Hd", "Hdf")
TRADING = ("turnover", "trades", "largestPosition")

# The records that coefficients.ts writes, field for field.
Rate = namedtuple("Rate", "initial decay duration rate_drift integral_drift")
Job = namedtuple(
    "Job",
    "periods steps_per_period rebalance_steps initial_value floating_amount fixed_amount "
    "domestic foreign spread fx_spot fx_drift cholesky",
)
# moves[step, period, economy] is (loading, drift). legs[step, period] is the floating leg's
# (constant, domestic, foreign), the fixed leg's (constant, foreign), and the foreign hedge's ratio.
Tables = namedtuple("Tables", "job moves legs ziggurat_edges")


def read_tables(folder):
    fields, moves, legs, edges = (
        np.fromfile(folder / f"{name}.f64") for name in ("job", "moves", "legs", "ziggurat")
    )
    counts, amounts, domestic, foreign, rest, cholesky = np.split(fields, [3, 6, 11, 16, 19])
    job = Job(
        *map(int, counts), *amounts, Rate(*domestic), Rate(*foreign), *rest, cholesky.reshape(5, 5)
    )
    shape = job.steps_per_period, job.periods
    return Tables(job, moves.reshape(*shape, 2, 2), legs.reshape(*shape, 6), edges)


def print_result(seconds, rows):
    errors, trading = np.split(rows, [len(HEDGES)])
    paths = errors.shape[1]
    squares = (errors - errors.mean(axis=1, keepdims=True)) ** 2
    result = {
        "seconds": seconds,
        "paths": paths,
        "variance": dict(zip(HEDGES, squares.sum(axis=1) / (paths - 1))),
        "varianceStdErr": dict(zip(HEDGES, np.sqrt(squares.var(axis=1) / paths))),
        **dict(zip(TRADING, trading.mean(axis=1))),
    }
    print(json.dumps(result))


def run_peer(simulate, read=read_tables):
    """Times simulate(tables, paths, seed), which returns a row for each error, then any for TRADING."""
    if len(sys.argv) != 4:
        sys.exit(f"usage: {sys.argv[0]} TABLES PATHS SEED")
    tables, paths, seed = read(Path(sys.argv[1])), int(sys.argv[2]), int(sys.argv[3])
    simulate(tables, 1, seed)  # Compiles or loads whatever the first call needs.
    start = time.perf_counter()
    rows = simulate(tables, paths, seed)
    print_result(time.perf_counter() - start, rows)
