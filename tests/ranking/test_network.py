import csv
import hashlib
from pathlib import Path

import numpy as np
import pytest

from lexicon.ranking import network
from lexicon.ranking.calibration import INTERCEPT, LOG_ODDS, Calibrator
from lexicon.ranking.manifest import manifest
from lexicon.ranking.network import Ranker, activations, gradients, softmax
from lexicon.ranking.training import Examples, fitted, trained


def noisy_examples(count, seed):
    """The right candidate's clue is higher on average; a fifth of the terms have none."""
    random = np.random.default_rng(seed)
    right = np.zeros((count, 4), bool)
    right[np.arange(count), random.integers(0, 4, count)] = random.random(count) < 0.8
    clue = 2.5 * right.ravel() + random.normal(size=4 * count)
    features = {"a.clue": clue, "a.noise": random.normal(size=4 * count), "b.hint": clue > 1}
    return Examples(features, np.arange(count + 1) * 4, right.ravel(), np.ones(count))


@pytest.fixture(scope="module")
def ranker():
    return fitted(noisy_examples(4000, 0), epochs=30)


def test_probabilities_are_calibrated_and_leave_room_for_no_answer(ranker, tmp_path):
    unseen = noisy_examples(4000, 1)
    chances = ranker.probabilities(unseen.features, unseen.bounds)
    for low, high in ((0, 0.1), (0.3, 0.7), (0.9, 1)):
        band = (chances >= low) & (chances < high)
        assert abs(unseen.right[band].mean() - chances[band].mean()) < 0.05
    assert abs(chances.reshape(-1, 4).sum(axis=1).mean() - 0.8) < 0.04
    ranker.ship(tmp_path / "ranker.npz")
    stored = Ranker.shipped(tmp_path / "ranker.npz")
    assert (stored.probabilities(unseen.features, unseen.bounds) == chances).all()


def test_softmax_has_a_rival_with_logit_zero():
    shares = softmax(np.log([1.0, 2.0, 9.0]), np.array([0, 2, 3]))
    assert shares == pytest.approx([1 / 4, 2 / 4, 9 / 10])


def test_gradients_are_those_of_the_loss():
    random = np.random.default_rng(0)
    shapes = [(3, 4), (4,), (4, 2), (2,), (2, 1), (1,)]
    layers = [random.normal(size=shape) + 0.3 for shape in shapes]
    inputs, limits, weights = (
        random.normal(size=(7, 3)),
        np.array([0, 3, 5, 7]),
        np.array([1, 2, 0.5]),
    )
    right = np.array([1, 0, 1, 0, 1, 0, 0], bool)  # two right answers, one, and none

    def loss():
        shares = softmax(activations(layers, inputs)[-1][:, 0], limits)
        return -weights @ np.log([shares[0] + shares[2], shares[4], 1 - shares[5:].sum()])

    for layer, gradient in zip(
        layers, gradients(layers, inputs, limits, right, weights), strict=True
    ):
        assert gradient.any()
        for at in np.ndindex(layer.shape):
            before = loss()
            layer[at] += 1e-7
            assert (loss() - before) / 1e-7 == pytest.approx(gradient[at], abs=1e-4)
            layer[at] -= 1e-7


def test_a_signal_that_does_not_apply_says_zero(ranker):
    unseen = noisy_examples(50, 2)
    without = {name: values for name, values in unseen.features.items() if name != "b.hint"}
    zeros = ranker.probabilities(without | {"b.hint": np.zeros(200)}, unseen.bounds)
    assert ranker.probabilities(without, unseen.bounds) == pytest.approx(zeros, abs=1e-5)


@pytest.mark.parametrize(
    ("names", "odd"), [(["a.clue", "a.noise", "c.new"], r"c\.new"), (["a.clue"], r"a\.noise")]
)
def test_an_unknown_or_a_forgotten_feature_is_an_error(ranker, names, odd):
    with pytest.raises(ValueError, match=odd):
        ranker.probabilities({name: np.zeros(2) for name in names}, np.array([0, 2]))


def test_the_penalty_keeps_tuned_weights_near_the_shipped_ones(ranker):
    def moved(penalty):
        new = trained(ranker, noisy_examples(1000, 3), epochs=10, rate=0.01, penalty=penalty)
        return np.abs(new.layers[0] - ranker.layers[0]).sum()

    assert moved(20) < moved(0) / 2


def test_calibration_moves_the_first_answer_and_keeps_the_order():
    calibrator = Calibrator({LOG_ODDS: 1.0, INTERCEPT: 0.0, "a.good": np.log(9), "b.absent": 5.0})
    chances, limits = np.array([0.25, 0.5, 0.5, 0.25]), np.array([0, 2, 4])
    scores = calibrator.scores(
        chances, {"a.good": np.array([0, 1, -1, 0])}, limits, np.array([1, 2])
    )
    assert scores == pytest.approx([0.05, 0.9, 0.1, 0.05])
    with pytest.raises(KeyError, match=r"a\.good"):
        calibrator.scores(chances, {"a.other": chances}, limits, np.array([1, 2]))


def test_the_manifest_describes_the_shipped_weights():
    assert manifest()["features"] == Ranker.shipped().names
    assert hashlib.sha256(network.FILE.read_bytes()).hexdigest().startswith(manifest()["digest"])
    unknown = set(Calibrator.shipped().weights) - {LOG_ODDS, INTERCEPT, *manifest()["features"]}
    assert unknown <= {"known.pairs", "known.entry"}


def test_the_model_made_labels_can_be_read():
    with (Path(__file__).parents[2] / "benchmarks" / "judged.tsv").open(encoding="utf-8") as lines:
        rows = list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))
    assert {row["right"] for row in rows} == {"0", "1"}
    assert all(any(map(str.isalnum, row["source"] + row["target"])) for row in rows)


@pytest.mark.parametrize("absent", [None, "b.hint"])
def test_scoring_gives_what_the_layers_make_of_the_training_inputs(ranker, absent):
    features = noisy_examples(700, 2).features
    features.pop(absent, None)
    limits = np.unique(np.append(np.random.default_rng(0).integers(0, 2800, 900), (0, 2800)))
    logits = activations(ranker.layers, ranker.inputs(features, limits))[-1][:, 0]
    assert ranker.probabilities(features, limits) == pytest.approx(
        softmax(logits, limits), abs=1e-4
    )
