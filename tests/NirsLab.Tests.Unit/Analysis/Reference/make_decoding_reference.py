"""Writes decoding.json: scikit-learn's classifiers and SciPy's spatial patterns on synthetic features."""
import json
from pathlib import Path

import numpy as np
from scipy.linalg import eigh
from sklearn.covariance import ledoit_wolf
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.svm import LinearSVC

rng = np.random.default_rng(1)
cases = []
for count, width in ((14, 20), (30, 4)):
    labels = (np.arange(count) % 3 == 0).astype(int)
    rows = np.round(rng.normal(size=(count, width)) + rng.normal(size=(count, 1)) + 0.7 * labels[:, None], 2)
    means = np.array([rows[labels == label].mean(0) for label in (0, 1)])
    weights = np.linalg.solve(ledoit_wolf(rows - means[labels], assume_centered=True)[0], means[0] - means[1])
    shared = dict(C=0.3, class_weight="balanced", tol=1e-10, max_iter=10**6)
    cases.append(dict(
        rows=rows.tolist(),
        labels=labels.tolist(),
        lda=((rows - means.mean(0)) @ weights).tolist(),
        logistic=(-LogisticRegression(solver="liblinear", **shared).fit(rows, labels).decision_function(rows)).tolist(),
        svm=(-LinearSVC(loss="hinge", **shared).fit(rows, labels).decision_function(rows)).tolist(),
        area=roc_auc_score(labels, np.round(rows[:, 0])),
    ))

covariances = [np.cov(rng.normal(size=(6, 12))) for _ in range(2)]
scaled = [6 * own / np.trace(own) + 0.002 * np.eye(6) for own in covariances]
filters = eigh(scaled[0], sum(scaled))[1][:, [0, 1, 4, 5]]
patterns = dict(covariances=[own.ravel().tolist() for own in covariances], features=np.log(np.diag(filters.T @ covariances[0] @ filters)).tolist())
Path(__file__).with_name("decoding.json").write_text(json.dumps(dict(cases=cases, patterns=patterns)) + "\n")
