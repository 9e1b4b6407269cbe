"""A bank of finned tubes: its geometry, and the film and friction of the gas that crosses it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Self

from ...correlations import bundles
from ...nlp.maths import Value, sqrt
from .films import Film, TwoPhase
from .sides import Bulk


@dataclass(frozen=True)
class Bank:
    """Tubes with round fins, on a triangular pitch."""

    rows: Value
    face_width: Value
    tube_length: Value
    tube_diameter: Value
    fin_pitch: Value
    fin_height: Value
    fin_thickness: Value
    fin_clearance: Value

    @classmethod
    def of(cls, value: Callable[[str], Value]) -> Self:
        """From a function that gives each dimension by its name."""
        return cls(*(value(field.name) for field in fields(cls)))

    @property
    def fin_diameter(self) -> Value:
        return self.tube_diameter + 2 * self.fin_height

    @property
    def pitch(self) -> Value:
        return self.fin_diameter + self.fin_clearance

    @property
    def tubes(self) -> Value:
        return self.rows * self.face_width / self.pitch

    @property
    def face_area(self) -> Value:
        return self.face_width * self.tube_length

    @property
    def bare_area(self) -> Value:
        return self.tubes * math.pi * self.tube_diameter * self.tube_length

    @property
    def fins_ratio(self) -> Value:
        """The fins' surface, over the bare tube's."""
        sides = (self.fin_diameter**2 - self.tube_diameter**2) / 2
        tip = self.fin_diameter * self.fin_thickness
        return (sides + tip) / (self.fin_pitch * self.tube_diameter)

    @property
    def surface_ratio(self) -> Value:
        """The same, with the tube that shows between them."""
        return self.fins_ratio + 1 - self.fin_thickness / self.fin_pitch

    @property
    def open_share(self) -> Value:
        """The narrowest section, over the face."""
        fins = 2 * self.fin_height * self.fin_thickness / self.fin_pitch
        return 1 - (self.tube_diameter + fins) / self.pitch


@dataclass(frozen=True)
class AcrossFins:
    """The channel of the gas."""

    bank: Bank
    flow: Value
    fin_conductivity: Value
    casing_loss: Value

    @property
    def flux(self) -> Value:
        """In the narrowest section."""
        return self.flow / (self.bank.face_area * self.bank.open_share)

    def reynolds(self, bulk: Bulk) -> Value:
        return self.flux * self.bank.tube_diameter / bulk.viscosity

    def coefficient(self, bulk: Bulk) -> Value:
        """On a surface at the temperature of the tube."""
        bank, gap = self.bank, self.bank.fin_pitch - self.bank.fin_thickness
        shape = gap / bank.fin_height, gap / bank.fin_thickness
        Nu = bundles.briggs_young_nusselt(self.reynolds(bulk), bulk.prandtl, *shape)
        return Nu * bulk.conductivity / bank.tube_diameter

    def fin_efficiency(self, coefficient: Value) -> Value:
        bank = self.bank
        decay = sqrt(2 * coefficient / (self.fin_conductivity * bank.fin_thickness))
        with_its_tip = (bank.fin_diameter + bank.fin_thickness) / bank.tube_diameter
        return bundles.schmidt_fin_efficiency(decay * bank.tube_diameter / 2, with_its_tip)

    def single_phase(self, bulk: Bulk) -> Film:
        bank, h = self.bank, self.coefficient(bulk)
        lost = (1 - self.fin_efficiency(h)) * bank.fins_ratio / bank.surface_ratio
        pitch_ratio = bank.pitch / bank.tube_diameter
        row = bundles.esdu_row_loss(self.reynolds(bulk), bank.surface_ratio, pitch_ratio)
        heads = bank.rows * row + 1 + (1 + self.casing_loss) * bank.open_share**2
        return Film(h * (1 - lost), heads * self.flux**2 / (2 * bulk.density))

    def two_phase(self, fluid: TwoPhase, heat_flux: Value, boils: bool) -> Film:
        """A vapour that turns wet among the fins is given no credit for it."""
        return self.single_phase(fluid.vapour)
