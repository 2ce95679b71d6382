import numpy as np

from corpus.numeric.arrays import pack, unpack
from lexicon.ranker import Examples, Ranker


def noisy_examples(count, seed):
    """The right candidate's clue is higher on average; a fifth of the terms have none."""
    random = np.random.default_rng(seed)
    right = np.zeros((count, 4), bool)
    right[np.arange(count), random.integers(0, 4, count)] = random.random(count) < 0.8
    clue = 2.5 * right.ravel() + random.normal(size=4 * count)
    columns = {"a.clue": clue, "a.noise": random.normal(size=4 * count)}
    return Examples(columns, np.arange(count + 1) * 4, right.ravel(), np.ones(count))


def test_probabilities_are_calibrated_and_leave_room_for_no_answer():
    training, unseen = noisy_examples(4000, 0), noisy_examples(4000, 1)
    ranker = Ranker.untrained(training).trained(training, epochs=8, rate=5e-3)
    chances = ranker.probabilities(unseen.columns, unseen.bounds)
    for low, high in ((0, 0.1), (0.3, 0.7), (0.9, 1)):
        band = (chances >= low) & (chances < high)
        assert abs(unseen.right[band].mean() - chances[band].mean()) < 0.05
    assert abs(chances.reshape(-1, 4).sum(axis=1).mean() - 0.8) < 0.04
    stored = Ranker.read(unpack(pack(ranker.arrays())))
    assert (stored.probabilities(unseen.columns, unseen.bounds) == chances).all()


def test_pull_keeps_tuned_weights_near_the_shipped_ones():
    examples = noisy_examples(1000, 0)
    start = Ranker.untrained(examples)

    def moved(pull):
        return np.abs(
            start.trained(examples, rate=0.01, pull=pull).layers[0] - start.layers[0]
        ).sum()

    assert moved(20) < moved(0) / 2
