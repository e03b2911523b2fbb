"""Writes group_tests.json: what SciPy's two-sided tests give for small, large and tied samples."""
import json
from pathlib import Path

import numpy as np
from scipy import stats


def signed_rank(first, second):
    differences = first - second
    nonzero = differences[differences != 0]
    if len(set(abs(nonzero))) == len(differences):
        return stats.wilcoxon(first, second)

    # The default of recent SciPy for ties and zeros, spelled out so that an older one gives it too.
    approximate = stats.wilcoxon(first, second, method="approx")
    if len(differences) > 13:
        return approximate
    exact = stats.permutation_test((nonzero,), lambda d: stats.rankdata(abs(d))[d > 0].sum(), permutation_type="samples")
    return approximate.statistic, exact.pvalue


rng = np.random.default_rng(1)
cases = []
for count, other, scale in [(5, 5, 1000), (8, 8, 1000), (4, 15, 1000), (12, 12, 1000), (10, 10, 2), (20, 20, 2), (55, 55, 1000)]:
    first, second = np.round(scale * rng.normal(0.7, 1, count)), np.round(scale * rng.normal(0, 1, other))
    results = {"rankSum": stats.mannwhitneyu(first, second), "oneSampleT": stats.ttest_1samp(first, 0)}
    if count == other:
        results |= {"pairedT": stats.ttest_rel(first, second), "signedRank": signed_rank(first, second), "pearson": stats.pearsonr(first, second)}
    cases.append({"first": first.tolist(), "second": second.tolist(), "results": {name: [float(r[0]), float(r[1])] for name, r in results.items()}})

Path(__file__).with_name("group_tests.json").write_text("[\n" + ",\n".join(map(json.dumps, cases)) + "\n]\n")
