"""The peer of the permutations benchmark. It times a tenth of the permutations, and scales the result."""
import time

import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.model_selection import permutation_test_score

rows = np.random.default_rng(1).normal(size=(48, 144))
labels = np.arange(48) % 2
classifier = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")
began = time.process_time()
permutation_test_score(classifier, rows, labels, cv=5, n_permutations=100, scoring="balanced_accuracy")
print(f"scikit-learn: {10 * (time.process_time() - began):.0f} s of CPU for 1,000 permutations.")
