"""All that is path-independent in the factor job, by quadrature from the scenario's own numbers."""

import json
from collections import namedtuple
from math import factorial

import numpy as np

# The factors, in order: two domestic, two foreign, and the basis.
MOVES = ("domestic", "domestic", "foreign", "foreign", "basis")
DOMESTIC, FOREIGN, BASIS = (np.array([m == name for m in MOVES], float) for name in MOVES[::2])
# A contract gains this much per unit of its rate: 25 a basis point.
CONTRACT_SIZE = 250_000.0
# The lengths of the peers' series for expm1, and how far out they must be exact.
RATE_TERMS, FX_TERMS, DEVIATIONS = 4, 7, 8

Job = namedtuple(
    "Job",
    "steps_per_quarter quarters_per_period rebalance_steps contract_holding "
    "floating_amount fixed_amount fx_spot decay duration cholesky",
)
# drifts[step] is what is certain in ∫rd, ∫r^β and log Q over the step.
# moves[step, contract, economy] is two loadings and the drift of log(1 + δF).
# legs[step, period] is the floating leg's constant and four loadings, then the constant of the
# fixed leg, which has the same foreign loadings. quotes[contract, economy] is today's 1 + δF.
Tables = namedtuple("Tables", "job drifts moves legs quotes ziggurat_edges")


def duration(b, years):
    return -np.expm1(-b * years) / b


def read_factors(model):
    """Mean reversions, and the yearly covariance of the factors and the FX rate."""
    further = model["factors"]
    moving = {factor["moves"]: name for name, factor in further.items()}
    assert sorted(factor["moves"] for factor in further.values()) == sorted(set(MOVES))
    names = ["domestic", moving["domestic"], "foreign", moving["foreign"], moving["basis"], "fx"]
    paired = model["correlation"]
    pairs = [
        ("domestic", "foreign", paired["domesticForeign"]),
        ("domestic", "fx", paired["domesticFx"]),
        ("foreign", "fx", paired["foreignFx"]),
        *((name, *pair) for name in further for pair in further[name]["correlation"].items()),
    ]
    correlation = np.eye(len(names))
    for one, other, value in pairs:
        i, j = names.index(one), names.index(other)
        correlation[i, j] = correlation[j, i] = value
    parts = [further.get(name) or model[name] for name in names]
    volatility = np.array([part["volatility"] for part in parts])
    reversion = np.array([part["meanReversion"] for part in parts[:-1]])
    return reversion, correlation * np.outer(volatility, volatility)


class Market:
    def __init__(self, scenario):
        self.model = scenario["model"]
        self.reversion, self.covariance = read_factors(self.model)
        per_year = scenario["simulation"]["stepsPerYear"]
        self.dt = 1 / per_year
        self.times = np.arange(scenario["swap"]["maturity"] * per_year + 1) * self.dt
        nodes, weights = np.polynomial.legendre.leggauss(4)
        self.nodes, self.weights = (nodes + 1) * self.dt / 2, weights * self.dt / 2

    def mean_integral(self, economy, start, end):
        rate = self.model[economy]
        b, level = rate["meanReversion"], rate["drift"] / rate["meanReversion"]
        faded = duration(b, end) - duration(b, start)
        return level * (end - start) + (rate["initialRate"] - level) * faded

    def loadings(self, time, start, end):
        """∂/∂factor, at each time, of the factor's expected integral over [start, end]."""
        wait, left = (np.maximum(date - time, 0)[..., None] for date in (start, end))
        return duration(self.reversion, left) - duration(self.reversion, wait)

    def convexity(self, loadings_at, foreign_measure=False):
        """By step: half the variance of a price's logarithm, plus the foreign measure's drift."""
        k = loadings_at(self.times[:-1, None] + self.nodes)
        rate = np.einsum("snf,fg,sng->sn", k, self.covariance[:-1, :-1], k) / 2
        return (rate + foreign_measure * k @ self.covariance[-1, :-1]) @ self.weights

    def shock_covariance(self):
        """Of the five factors, ∫rd, ∫rf, and the FX rate's noise plus ∫basis: eight normals."""
        total = np.zeros((8, 8))
        for age, weight in zip(self.nodes, self.weights):
            response = np.zeros((8, 6))
            response[:5, :5] = np.diag(np.exp(-self.reversion * age))
            response[5:, :5] = np.array([DOMESTIC, FOREIGN, BASIS]) * duration(self.reversion, age)
            response[7, 5] = 1
            total += weight * response @ self.covariance @ response.T
        return total


def futures(market, economy, start, end):
    """The contract's moves, and today's quote."""
    own = DOMESTIC if economy == "domestic" else FOREIGN
    convexity = market.convexity(lambda t: own * market.loadings(t, start, end), own is FOREIGN)
    loadings = market.loadings(market.times[1:], start, end)[:, own == 1]
    quote = np.exp(market.mean_integral(economy, start, end) + convexity.sum())
    return np.column_stack([loadings, -convexity]), quote


def legs(market, spread, start, end):
    now = np.minimum(market.times[:-1], end)

    def fixed(time):
        return -FOREIGN * market.loadings(time, 0, end)

    def floating(time):
        return fixed(time) + DOMESTIC * market.loadings(time, start, end)

    def constant(leg):
        discount = market.mean_integral("foreign", now, end) + spread * (end - now)
        return market.convexity(leg)[::-1].cumsum()[::-1] - discount

    accrual = market.mean_integral("domestic", np.maximum(now, start), end)
    return np.column_stack([constant(floating) + accrual, floating(now)[:, :4], constant(fixed)])


def require_exact_series(market, shocks, drifts, moves):
    """The first term that a series leaves out must be lost in the rounding of 1 + expm1(x)."""
    b = market.reversion
    life = market.covariance[:-1, :-1] * duration(b[:, None] + b, market.times[-1])

    def reach(weights, covariance):
        return DEVIATIONS * np.sqrt(np.sum(weights @ covariance * weights, axis=-1).max())

    carry = np.abs(drifts).max() + market.dt * reach(np.array([DOMESTIC, FOREIGN, BASIS]), life)
    for x, terms in (
        (reach(moves[:, :, 0, :2], shocks[:2, :2]), RATE_TERMS),
        (reach(moves[:, :, 1, :2], shocks[2:4, 2:4]), RATE_TERMS),
        (carry, RATE_TERMS),
        (3 * carry + DEVIATIONS * np.sqrt(shocks[7, 7]), FX_TERMS),
    ):
        assert x ** (terms + 1) / factorial(terms + 1) < np.finfo(float).eps


def read_tables(folder):
    scenario = json.loads((folder / "factors.json").read_text())
    swap, collateral, hedge = scenario["swap"], scenario["collateral"], scenario["hedge"]
    market, spread, fx = Market(scenario), collateral["spread"], scenario["model"]["fx"]
    quarters = np.arange(4 * swap["maturity"]) / 4
    period = 1 / swap["paymentsPerYear"]
    assert (swap["gamma"], swap["fixedRate"], collateral["beta"]) == (0, "par", 1)
    assert (collateral["currency"], collateral["convention"]) == ("foreign", "foreign-rate")
    assert hedge["allocation"] == "strip" and hedge["listed"] >= len(quarters)

    economies = ("domestic", "foreign")
    strip = [[futures(market, each, t, t + 1 / 4) for each in economies] for t in quarters]
    moves = np.array([[move for move, _ in pair] for pair in strip]).transpose(2, 0, 1, 3).copy()
    quotes = np.array([[quote for _, quote in pair] for pair in strip])
    starts = np.arange(0, swap["maturity"], period)
    values = np.stack([legs(market, spread, start, start + period) for start in starts], axis=1)
    rd, rf = (market.mean_integral(each, market.times[:-1], market.times[1:]) for each in economies)
    fx_drift = rd - rf + (fx["basis"] - fx["volatility"] ** 2 / 2) * market.dt
    drifts = np.column_stack([rd, rf + spread * market.dt, fx_drift])
    shocks = market.shock_covariance()
    require_exact_series(market, shocks, drifts, moves)

    floating, fixed = np.exp(values[0, :, 0]).sum(), np.exp(values[0, :, 5]).sum()
    job = Job(
        steps_per_quarter=round(1 / 4 / market.dt),
        quarters_per_period=round(4 * period),
        rebalance_steps=hedge["rebalance"][0],
        contract_holding=4 * CONTRACT_SIZE,
        floating_amount=float(swap["notional"]),
        fixed_amount=-swap["notional"] * floating / fixed,
        fx_spot=fx["spot"],
        decay=tuple(np.exp(-market.reversion * market.dt)),
        duration=tuple(duration(market.reversion, market.dt)),
        cholesky=tuple(np.linalg.cholesky(shocks)[np.tril_indices(8)]),
    )
    return Tables(job, drifts, moves, values, quotes, np.fromfile(folder / "ziggurat.f64"))
