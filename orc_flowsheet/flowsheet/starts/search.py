"""Starting values for any network: a seeded search over its pressures and exchanger outlets.

Each round breeds new samples from the best of every niche, so that a narrow peak survives beside a
broad one. A niche is a pattern of phases, with a band for each boiling pressure and split.
"""

from typing import NamedTuple

import numpy as np

from ...nlp.compiled import Array
from ..phases import phases_of
from ..setup import Setup
from .flows import ENTHALPY, Flows
from .guess import Guess
from .misfit import misfit
from .walk import Walk, dimensions

SEED = 0
FIRST, LATER = 160, 56  # samples in a round
MOST_EFFORT = 3  # the largest factor on those
MOST_OTHERS = 12  # samples that a design tries for its other bands
CHANGED_SHARE = 0.6  # of a parent's draws, on average
SPREADS = (0.25, 0.18, 0.12, 0.07)  # of the later rounds' draws about their parents'
MISFIT_PRICE = 0.3  # the share of its score that a sample loses for a factor of e
BANDS = 5  # of each pressure and split
RIVAL_SHARE = 0.6
"""Of the best sample's score: any lower one is only a spare. A narrow peak can be half as high
again as the best sample near it."""
DISTINCT = 0.25  # in the logarithm of a pressure, a share of a flow, or 100 kJ/kg


class Sample(NamedTuple):
    score: float
    draws: Array
    """The numbers from 0 to 1 from which it was made."""
    guess: Guess
    traits: Array
    """The pressures, enthalpies, splits and phases by which it is told from another."""
    niche: tuple[int, ...]
    choices: tuple[int, ...]
    """In a design: the band of each boiling pressure and split, and of each expander's inlet."""
    is_long_shot: bool = False
    """It is tried only because no better sample is in one of its bands."""


def search(setup: Setup, most: int, seed: int = SEED) -> list[Sample]:
    """The best distinct samples, the best first. A design has more, for its other choices."""
    random, size = np.random.default_rng(seed), len(dimensions(setup))
    effort = _effort(setup)
    first, later = (2 * effort - 1) * FIRST, effort * LATER
    # A Latin hypercube, and then rounds that scatter new draws about the best so far.
    strata = random.permuted(np.tile(np.arange(first), (size, 1)), axis=1).T
    samples = scored(setup, (strata + 0.5) / first)
    if not samples:
        return []
    for spread in SPREADS:
        parents = np.array([sample.draws for sample in _best_of_each_niche(samples)])
        chosen = parents[(len(parents) * random.random(later) ** 2).astype(int)]
        changes = random.normal(0, spread, chosen.shape) * (
            random.random(chosen.shape) < CHANGED_SHARE
        )
        samples += scored(setup, np.clip(chosen + changes, 0, 1))
    leaders = _distinct(_best_of_each_niche(samples), most - 1)
    best = _distinct(leaders + _distinct(samples, 2), most)
    return _best_first(best + _at_other_choices(samples, best))


def as_designed(setup: Setup) -> list[Sample]:
    """The best sample at the pressures for which a plant was designed, if it records them.

    The search sees hardware only roughly, and may rank that peak too low.
    """
    rated = {}
    for exchanger in setup.layout.leading.keys() - setup.sizing:
        name, p = f"{exchanger}.pressure", setup.specs.get(f"{exchanger}.rated_pressure")
        if p and name in setup.case.names:
            rated[name] = p
    levels, pinned = setup.layout.levels, {}
    for level in {x for c in setup.layout.network.circuits if c.has_levels for x in levels.of(c)}:
        names = [x for pipe in level for x in setup.layout.names.get((pipe, "pressure"), [])]
        if known := [name for name in names if name in rated]:  # friction makes them differ
            lows, highs = zip(*(setup.span_at(pipe, "pressure") for pipe in level), strict=True)
            pinned[known[0]] = min(max(rated[known[0]], *lows), *highs)
    if not pinned:
        return []
    draws = np.random.default_rng(SEED).random((LATER, len(dimensions(setup))))
    return _distinct(scored(setup.with_specs(pinned), draws), 1)


def scored(setup: Setup, draws: Array) -> list[Sample]:
    """A sample for each row of draws that gives a possible plant."""
    network, phases = setup.layout.network, phases_of(setup.layout)
    with np.errstate(all="ignore"):
        walk = Walk(setup, draws)
        scores, flows, h = Flows(walk).solve()
        scores -= MISFIT_PRICE * np.abs(scores) * misfit(walk, flows, h)
    p = np.array([np.broadcast_to(walk.contents[x].p, len(draws)) for x in network.pipes]).T
    column = {pipe: i for i, pipe in enumerate(network.pipes)}
    traits = [
        np.log(p),
        h[:, [column[network.pipe_into[x]] for x in network.of_type("expander")]] / ENTHALPY,
    ]
    splitters = network.of_type("splitter")
    shares = flows[:, [column[network.pipe_from[x]] for x in splitters]]
    shares /= flows[:, [column[network.pipe_into[x]] for x in splitters]]
    traits.append(shares)
    boiling = draws[:, _is_boiling(setup)]
    bands = _bands(np.hstack([boiling, shares]) if setup.sizing else boiling)
    heated = _bands(draws[:, [column[x] for x in walk.pinned if network.leads_to(x, "expander")]])
    choices = [a + b if setup.sizing else () for a, b in zip(bands, heated, strict=True)]
    samples, streams = [], np.stack([flows, p, h], axis=2)
    for i in np.flatnonzero(np.isfinite(scores)):
        guess = Guess(setup, streams[i])
        pattern = guess.pattern() if phases.open else phases.usual
        if phases.is_possible(pattern):
            its_traits = np.concatenate([*(x[i] for x in traits), pattern.ranks])
            niche = (*pattern.ranks, *bands[i])
            samples.append(Sample(scores[i], draws[i], guess, its_traits, niche, choices[i]))
    return samples


def _best_first(samples: list[Sample]) -> list[Sample]:
    return sorted(samples, key=lambda sample: -sample.score)


def _bands(shares: Array) -> list[tuple[int, ...]]:
    bands = np.clip(BANDS * np.nan_to_num(shares), 0, BANDS - 1).astype(int)
    return list(map(tuple, bands.tolist()))


def _at_other_choices(samples: list[Sample], chosen: list[Sample]) -> list[Sample]:
    """The best rival in each band that the chosen leave out. A narrow peak's samples score low."""
    covered, more = {band for sample in chosen for band in enumerate(sample.choices)}, []
    for sample in rivals(_best_first(samples)):
        if not covered.issuperset(enumerate(sample.choices)):
            covered.update(enumerate(sample.choices))
            more.append(sample._replace(is_long_shot=True))
    return more[:MOST_OTHERS]


def rivals(samples: list[Sample]) -> list[Sample]:
    """Of samples with the best first, those that may lead to a higher peak than that."""
    if not samples:
        return []
    best = samples[0].score
    return [x for x in samples if x.score >= best - (1 - RIVAL_SHARE) * abs(best)]


def _effort(setup: Setup) -> int:
    """A design has more peaks with each further boiling pressure, source and split."""
    streams = setup.layout.network.of_type("source", "splitter")
    choices = sum(_is_boiling(setup)) + len(streams) - 1
    return min(max(choices, 1), MOST_EFFORT) if setup.sizing else 1


def _is_boiling(setup: Setup) -> list[bool]:
    """For each draw, whether it sets a pressure above its cycle's lowest."""
    pipes, levels = setup.layout.network.pipes, setup.layout.levels
    return [x not in pipes and bool(levels.below(x)) for x in dimensions(setup)]


def _best_of_each_niche(samples: list[Sample]) -> list[Sample]:
    best: dict[tuple[int, ...], Sample] = {}
    for sample in _best_first(samples):
        best.setdefault(sample.niche, sample)
    return list(best.values())


def _distinct(samples: list[Sample], most: int) -> list[Sample]:
    """The best few that are unlike each other."""
    kept: list[Sample] = []
    for sample in _best_first(samples):
        if all(np.abs(sample.traits - other.traits).max() > DISTINCT for other in kept):
            kept.append(sample)
        if len(kept) == most:
            break
    return kept
