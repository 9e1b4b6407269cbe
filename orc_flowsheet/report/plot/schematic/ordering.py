"""Put a sketch's runs in order from left to right, and its nodes from the bottom up.

The two orders settle which pipes cross, and roughly how large the drawing is. Simulated annealing
chooses them, from a fixed seed, so that one plant always gives one drawing.
"""

import math
import random
from collections.abc import Mapping
from graphlib import TopologicalSorter
from typing import NamedTuple

from ....cases.registry import BOUNDARIES
from .sketch import EXCHANGER, TURN, Node, Sketch, Stop

# What each blemish costs, in inches of the drawing's height.
CROSSING = 12.0
DETOUR = 40.0  # round a run that lies between the two sides of an exchanger
STRETCHED_EXCHANGER = (0.0, 0.8, 3.5, 6.0)  # across no place, one, two, or more
STRETCHED_PIPE = 0.15  # for each place that it reaches across
ABREAST = 1.0  # for each run at the widest height
ENCLOSED_END = 0.8  # a stream that enters or leaves between other pipes

ATTEMPTS = 4
MOST_WORK = 300_000  # steps times joints: it keeps the largest plants to some seconds
STEPS_PER_PAIR = 9  # of one attempt; a pair is a run and a joint
FIRST_TEMPERATURE, LAST_TEMPERATURE = 8.0, 0.1  # of the annealing
MIRRORS, MOVES_RUNS = 0.2, 0.65  # the shares of its steps that do so; the rest move joints


class Order(NamedTuple):
    runs: list[int]
    nodes: list[Node]


def best_order(sketches: list[Sketch], heights: Mapping[Node, float]) -> tuple[Sketch, Order]:
    """Adds a detour to the sketch wherever no order brings an exchanger's sides together."""
    attempts = []
    for sketch in sketches:
        search = _Search(sketch, heights)
        for seed in range(ATTEMPTS):
            found = search.anneal(random.Random(seed))
            nodes = [node for joint in found.nodes for node in (joint, *search.riders[joint])]
            attempts.append((round(search.cost(found), 6), sketch, Order(found.runs, nodes)))
    _, sketch, order = min(attempts, key=lambda attempt: attempt[0])
    if _is_mirrored(sketch, order):
        order.runs.reverse()
    for node in [node for node in order.nodes if node.shape == EXCHANGER]:
        if _is_blocked(sketch, order, node):
            _add_detour(sketch, order, node)
    return sketch, order


class _Search:
    """Only joints are put in order: the nodes that join or end runs. The rest ride on those."""

    def __init__(self, sketch: Sketch, heights: Mapping[Node, float]) -> None:
        self.heights, self.count = heights, len(sketch.runs)
        self.ends: dict[Node, list[int]] = {}
        for number, run in enumerate(sketch.runs):
            for node in (run[0], run[-1]):
                self.ends.setdefault(node, []).append(number)
        joints = [node for node in sketch.nodes if len(node.runs) > 1 or node in self.ends]
        self.riders: dict[Node, list[Node]] = {joint: [] for joint in joints}
        lower: dict[Node, list[Node]] = {joint: [] for joint in joints}
        for run in sketch.runs:
            joint = run[0]
            for node in run[1:]:
                if node in lower:
                    lower[node].append(joint)
                    joint = node
                else:
                    self.riders[joint].append(node)
        self.first = list(TopologicalSorter(lower).static_order())
        self.below: dict[Node, set[Node]] = {}
        for joint in self.first:
            self.below[joint] = {joint}.union(*(self.below[x] for x in lower[joint]))

    def anneal(self, chance: random.Random) -> Order:
        now = best = Order(list(range(self.count)), self.first)
        cost = least = self.cost(now)
        steps = min(STEPS_PER_PAIR * self.count * len(self.first), MOST_WORK // len(self.first))
        cooling = LAST_TEMPERATURE / FIRST_TEMPERATURE
        for step in range(steps):
            temperature = FIRST_TEMPERATURE * cooling ** (step / steps)
            tried = self._changed(now, chance)
            tried_cost = self.cost(tried)
            if tried_cost <= cost - temperature * math.log(1 - chance.random()):
                now, cost = tried, tried_cost
                if cost < least:
                    best, least = now, cost
        return best

    def cost(self, order: Order) -> float:
        """Drops the joints into place one by one, and keeps count of the runs that are open."""
        place = {run: i for i, run in enumerate(order.runs)}
        tops, is_open = [0.0] * self.count, [False] * self.count
        cost, widest = 0.0, 0
        for joint in order.nodes:
            places = [place[run] for run in joint.runs]
            left, right = min(places), max(places)
            crossed, passed = sum(is_open[left + 1 : right]), right - left - 1
            if left == right:
                if any(is_open[:left]) and any(is_open[right + 1 :]):
                    cost += ENCLOSED_END
            elif joint.shape == EXCHANGER:
                cost += DETOUR * crossed + STRETCHED_EXCHANGER[min(passed, 3)]
            else:
                cost += CROSSING * crossed + STRETCHED_PIPE * passed
            top = max(tops[left : right + 1]) + self.heights[joint]
            tops[left : right + 1] = [top] * (right + 1 - left)
            for rider in self.riders[joint]:
                tops[place[rider.runs[0]]] += self.heights[rider]
            for run in self.ends.get(joint, ()):
                is_open[place[run]] ^= True
            widest = max(widest, sum(is_open))
        return cost + max(tops) + ABREAST * widest

    def _changed(self, order: Order, chance: random.Random) -> Order:
        runs, joints = order
        move = chance.random()
        if move < MOVES_RUNS:  # a stretch of the runs is mirrored, or its two parts change places
            i, j, k = sorted(int(chance.random() * (len(runs) + 1)) for _ in range(3))
            stretch = runs[i:k][::-1] if move < MIRRORS else runs[j:k] + runs[i:j]
            return Order(runs[:i] + stretch + runs[k:], joints)
        i, k = sorted(int(chance.random() * len(joints)) for _ in range(2))
        part = joints[i : k + 1]
        if chance.random() < 0.5:  # the last sinks, with all that must stay below it
            part.sort(key=lambda joint: joint not in self.below[joints[k]])
        else:
            part.sort(key=lambda joint: joints[i] in self.below[joint])
        return Order(runs, joints[:i] + part + joints[k + 1 :])


def _is_mirrored(sketch: Sketch, order: Order) -> bool:
    """By custom the heat enters on the left, and leaves on the right."""
    source, sink = (
        next(node for node in sketch.nodes if node.shape == shape) for shape in BOUNDARIES
    )
    return order.runs.index(source.runs[0]) > order.runs.index(sink.runs[0])


def _is_blocked(sketch: Sketch, order: Order, exchanger: Node) -> bool:
    left, right = sorted(map(order.runs.index, exchanger.runs))
    height = order.nodes.index
    between = (sketch.runs[run] for run in order.runs[left + 1 : right])
    return any(height(run[0]) < height(exchanger) < height(run[-1]) for run in between)


def _add_detour(sketch: Sketch, order: Order, exchanger: Node) -> None:
    """Its hot stream steps across to a short run beside the cold one, and back again."""
    (cold, hot), beside = exchanger.runs, len(sketch.runs)
    is_to_the_right = order.runs.index(hot) > order.runs.index(cold)
    order.runs.insert(order.runs.index(cold) + is_to_the_right, beside)
    steps = {}
    for pipe, route in sketch.routes.items():
        if route[-1] == Stop(exchanger, 1):
            steps["above"] = step = Node(TURN, pipe, runs=[hot, beside])
            route[-1:-1] = [Stop(step, 0), Stop(step, 1)]
        if route[0] == Stop(exchanger, 1):
            steps["below"] = step = Node(TURN, pipe, runs=[beside, hot])
            route[1:1] = [Stop(step, 0), Stop(step, 1)]
    exchanger.runs[1] = beside
    stack = [steps["below"], exchanger, steps["above"]]
    sketch.nodes += steps.values()
    sketch.runs.append(stack)
    for nodes, new in ((order.nodes, stack), (sketch.runs[hot], stack[::2])):
        at = nodes.index(exchanger)
        nodes[at : at + 1] = new
