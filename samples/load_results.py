"""Loads a run's results. Start it in the folder that holds results/."""
import json
import pathlib

import numpy as np

final = np.genfromtxt("results/final.csv", delimiter=",", names=True, dtype=None, encoding="utf-8")
summary = json.loads(pathlib.Path("results/summary.json").read_text(encoding="utf-8"))
print(np.average(final["gamma"], weights=final["weight"]), summary["mean_gamma"])
