"""Opens every Arrow file that hedgelab writes in four libraries, and recomputes the summary."""

import json
import math
import subprocess
import sys
from pathlib import Path

import nanoarrow as na
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa

OUT = Path(sys.argv[1])
MAGIC = b"ARROW1\0\0"
TAIL_BOUND = 2.0**-11


def hedgelab(*args):
    subprocess.run(["node", "dist/bin/hedgelab.js", *map(str, args)], check=True, stdout=subprocess.DEVNULL)


def read_everywhere(path):
    table = pa.ipc.open_file(path).read_all()
    table.validate(full=True)
    assert table.schema.metadata[b"formatVersion"] == b"1", path
    assert "model" in json.loads(table.schema.metadata[b"scenario"]), path
    stream = path.read_bytes()[len(MAGIC) :]
    assert pa.ipc.open_stream(stream).read_all().equals(table, check_metadata=True), path
    assert pa.table(na.ArrayStream.from_readable(stream)).equals(table), path
    assert table.schema.field("scenarioIndex").type == pa.int32(), path
    frame, polars = pd.read_feather(path), pl.read_ipc(path)
    assert frame.shape == polars.shape == table.shape and len(frame) > 0, path
    for name, kind in polars.schema.items():
        assert kind != pl.Float64 or polars[name].is_finite().all(), (path, name)


def check_joins(folder):
    """Every file joins to the summary on scenarioIndex, and finds its own scenario there."""
    names = pl.read_ipc(folder / "summary.arrow").select("scenarioIndex", name="scenario").unique()
    for path in folder.glob("*.arrow"):
        rows = pl.read_ipc(path)
        joined = rows.join(names, on="scenarioIndex")
        assert len(joined) == len(rows) and (joined["scenario"].cast(pl.String) == joined["name"]).all(), path


def figures(error, unhedged):
    n = len(error)
    a, b = error - error.mean(), unhedged - unhedged.mean()
    variance = error.var(ddof=1)
    ratio = variance / unhedged.var(ddof=1)
    exact = {
        "paths": n,
        "mean": error.mean(),
        "meanStdErr": math.sqrt(variance / n),
        "stdDev": math.sqrt(variance),
        "variance": variance,
        "varianceStdErr": math.sqrt(((a**4).mean() - variance**2 * (n - 3) / (n - 1)) / n),
        "varianceRatio": ratio,
        "varianceRatioStdErr": ratio * (a**2 / a.var() - b**2 / b.var()).std() / math.sqrt(n),
        "share": 1 - ratio,
    }
    worst = np.sort(-error)[::-1]
    bounded = {}
    for level in (95, 99):
        whole, part = divmod(n * (100 - level), 100)
        bounded[f"valueAtRisk{level}"] = worst[whole]
        bounded[f"expectedShortfall{level}"] = (worst[:whole].sum() + worst[whole] * part / 100) / (whole + part / 100)
    return exact, bounded


def check_summary(folder):
    path = folder / "errors.arrow"
    readers = {
        "pyarrow": lambda name: np.array(pa.ipc.open_file(path).read_all()[name].to_pylist()),
        "pandas": lambda name: pd.read_feather(path)[name].to_numpy(),
        "Polars": lambda name: pl.read_ipc(path)[name].to_numpy(),
    }
    summary = pl.read_ipc(folder / "summary.arrow").to_dicts()
    for library, read in readers.items():
        errors = {name: read(name) for name in ("scenario", "rebalanceSteps", "H0", "Hd", "Hdf")}
        for row in summary:
            own = (errors["scenario"] == row["scenario"]) & (errors["rebalanceSteps"] == row["rebalanceSteps"])
            exact, bounded = figures(errors[row["hedge"]][own], errors["H0"][own])
            for expected, tolerance in ((exact, 1e-9), (bounded, TAIL_BOUND)):
                for name, value in expected.items():
                    if row[name] is None and name.endswith("StdErr") and folder.name == "replay":
                        continue
                    assert math.isclose(row[name], value, rel_tol=tolerance), (library, row["scenario"], name, row[name], value)


hedgelab("run", "test/fixtures/format-1/scenario.yaml", "--paths", 70_001, "--out", OUT / "run")
hedgelab("run", "test/fixtures/format-1-factors/scenario.yaml", "--out", OUT / "factors")
fixings = {"domestic": "sonia", "foreign": "estr", "fx": "fx"}
files = [part for role, name in fixings.items() for part in (f"--{role}", f"test/fixtures/fixings/simulated-{name}.csv")]
hedgelab("calibrate", *files, "--out", OUT / "calibrated.yaml")
hedgelab("replay", OUT / "calibrated.yaml", *files, "--set", "swap.maturity=1M", "--out", OUT / "replay")
for command in ("price", "curve", "sensitivity", "cheapest", "validate"):
    hedgelab(command, "scenarios/collateral-choice.yaml", "--out", OUT / f"{command}.arrow")

paths = sorted(OUT.rglob("*.arrow"))
assert len(paths) == 20, paths
for each in paths:
    read_everywhere(each)
for name in ("run", "replay"):
    check_summary(OUT / name)
for name in ("run", "replay", "factors"):
    check_joins(OUT / name)
print(f"{len(paths)} files open in all four, and both summaries follow from errors.arrow.")
