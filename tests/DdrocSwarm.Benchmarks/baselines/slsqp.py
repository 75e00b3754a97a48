"""The reversible design as a SciPy user would write it: SLSQP with exact gradients.

Usage: slsqp.py EDGES.csv WORST
Minimises the mean hitting time of the WORST slowest sites. Prints that optimum and the seconds that the solve took.
"""
import sys
import time

import numpy as np
from scipy.optimize import minimize

edges = np.loadtxt(sys.argv[1], int, delimiter=",", skiprows=1)
worst = int(sys.argv[2])
sites = edges.max() + 1
links = len(edges)

incidence = np.zeros((sites, links))
incidence[edges[:, 0], np.arange(links)] = 1
incidence[edges[:, 1], np.arange(links)] = -1
touches = abs(incidence)


# The variables are each link's probability, then a threshold, then each site's excess over the threshold.
def laplacian_inverse(x):
    return np.linalg.inv((incidence * x[:links]) @ incidence.T + 1 / sites)


def hitting_times(x):
    return sites * np.diag(laplacian_inverse(x)) - 1


start = np.r_[np.full(links, 1 / (touches.sum(1).max() + 1)), np.zeros(sites + 1)]
scale = hitting_times(start).mean()
start[links] = 1
start[links + 1:] = np.maximum(hitting_times(start) / scale - 1, 0)
cost = np.r_[np.zeros(links), 1, np.full(sites, 1 / worst)]
bounds = [(1e-9, 1)] * links + [(None, None)] + [(0, None)] * sites

rows_sum_to_at_most_one = {
    "type": "ineq",
    "fun": lambda x: 1 - touches @ x[:links],
    "jac": lambda x: np.c_[-touches, np.zeros((sites, sites + 1))],
}
excess_covers_hitting_time = {
    "type": "ineq",
    "fun": lambda x: x[links] + x[links + 1:] - hitting_times(x) / scale,
    "jac": lambda x: np.c_[sites * (laplacian_inverse(x) @ incidence) ** 2 / scale, np.ones(sites), np.eye(sites)],
}

began = time.time()
solution = minimize(
    lambda x: cost @ x,
    start,
    jac=lambda x: cost,
    method="SLSQP",
    bounds=bounds,
    constraints=[rows_sum_to_at_most_one, excess_covers_hitting_time],
    options={"maxiter": 3000, "ftol": 1e-9},
)
print(np.sort(hitting_times(solution.x))[-worst:].mean(), time.time() - began)
