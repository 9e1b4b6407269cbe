"""Seeded plants from all the models: each is designed, saved, and run at three conditions."""

from collections import Counter

from hardware_comparison import FAILED, OUTCOMES, SOLVED, UNWARNED, WRONG, judge, worst

from .tools import print_table, verdict

SEEDS = range(204_000, 204_200)  # nothing was tuned on these
TARGET = 0.99


def run() -> bool:
    plants: Counter[str] = Counter()
    steps: Counter[tuple[str, str]] = Counter()
    for seed in SEEDS:
        verdicts = judge(seed)
        plants[worst(verdicts)] += 1
        steps.update((step, outcome) for step, (outcome, _) in verdicts.items())
        remarks = [
            f"{step}: {words}" if outcome == SOLVED else f"{step}: {outcome}: {words}"
            for step, (outcome, words) in verdicts.items()
            if words
        ]
        print(f"Seed {seed}", worst(verdicts), *remarks, sep=" | ", flush=True)
    is_met = plants[FAILED] <= (1 - TARGET) * len(SEEDS) and not plants[WRONG] + plants[UNWARNED]
    names = dict.fromkeys(step for step, _ in steps)
    rows = [[step, *(steps[step, x] for x in OUTCOMES)] for step in names]
    rows.append(["whole plants", *(plants[x] for x in OUTCOMES)])
    print_table(f"Random hardware: {verdict(is_met)}", ["Step", *OUTCOMES], rows)
    return is_met
