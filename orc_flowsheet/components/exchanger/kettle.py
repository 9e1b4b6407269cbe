"""A bundle of tubes in a pool of boiling liquid."""

from dataclasses import dataclass
from typing import Any

from ...cases import units
from ...cases.paths import COLD
from ...cases.registry import EXCHANGERS, POSITIVE, Option, Quantity
from ...correlations import tubes
from ...errors import CaseError
from ...fluids.states import Phase, State
from ...nlp.maths import Value
from ..unit import Findings, Reading, component
from .films import Film, TwoPhase
from .shell_and_tube import InShell, ShellAndTubeData, nucleate

Kettle: Any
NATURAL_CONVECTION = 250.0  # W/(m² K): the usual allowance for a hydrocarbon, and low for water
ALLOWED_FLUX = 0.7  # of the critical flux
MOST_OUTSIDE_THE_POOL = 0.25  # of the area


@dataclass(frozen=True)
class InPool(InShell):
    def two_phase(self, fluid: TwoPhase, heat_flux: Value, boils: bool) -> Film:
        return Film(nucleate(fluid, heat_flux) + NATURAL_CONVECTION, 0.0)


@component("Kettle", "kettle", *EXCHANGERS)
class KettleData(ShellAndTubeData):
    """The cold stream boils in the shell, with no friction. Where it is a liquid or a vapour, it
    passes a baffled stretch of the same tubes."""

    declares = {n: x for n, x in ShellAndTubeData.declares.items() if n != "shell_side"} | {
        "tube_passes": Option(int, "In each shell: 1, or an even number", 2, range(1, 17)),
        "flux_ratio": Quantity(
            units.FRACTION,
            "The mean flux in the pool, over the bundle's critical flux",
            design_limits=(None, ALLOWED_FLUX),
            valid=POSITIVE,
            design_only=True,
        ),
    }
    equipment = "u-tube"
    shell_channel = InPool
    alternative = "shell-and-tube"

    @property
    def in_the_shell(self) -> str:
        return COLD

    def build(self) -> None:
        super().build()
        pool = [i for i, x in enumerate(self.cells) if self.phase_of(COLD, x) is Phase.TWO_PHASE]
        self.watched["pool_share"] = [sum(self.areas[i] for i in pool) / self.needed_area]
        if not pool:
            self.expose(flux_ratio=0 * self.margin)
            return
        vapour = self.lighter_end(COLD)
        assert isinstance(vapour, State)
        if vapour.glides:
            raise CaseError(
                f'{self.local_name}.model = "kettle" is for a pure fluid: a pool has no glide, and '
                'would hold back the heavier part of a mixture. Try "shell-and-tube".'
            )
        critical = vapour.fluid.critical_pressure
        one_tube = tubes.mostinski_critical_flux(vapour.p / critical, critical)
        envelope = self.shell_diameter / (self.bundle * self.tube_diameter)
        mean = sum(self.cells[i].duty for i in pool) / sum(self.areas[i] for i in pool)
        self.expose(flux_ratio=mean / (one_tube * tubes.palen_bundle_factor(envelope)))

    def inspect(self, reading: Reading) -> Findings:
        findings = super().inspect(reading)
        if reading["flux_ratio"] > 1:
            findings.warnings.append(
                "flux_ratio is above 100 %: vapour would blanket the tubes, and less would boil."
            )
        outside = 1 - reading["pool_share"][0]
        if self.config.sizing and outside > MOST_OUTSIDE_THE_POOL:
            findings.warnings.append(
                f"area is {outside:.0%} for liquid or vapour, which a plain kettle cannot heat in "
                'counterflow. Give that work to an exchanger with model = "shell-and-tube".'
            )
        return findings
