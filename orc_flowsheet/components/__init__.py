"""One IDAES unit model a file. Importing a file registers its model under a `model =` name."""

from .centrifugal_pump import CentrifugalPump
from .exchanger import Exchanger
from .expander import Expander
from .fans import Fans
from .junctions import Mixer, Splitter
from .nozzle_turbine import NozzleTurbine
from .plate_exchanger import PlateExchanger
from .pump import Pump
from .radial_design import RadialDesign
from .radial_turbine import RadialTurbine
from .sink import Sink
from .site import Ambient, Economics
from .source import Source
from .volumetric_expander import ScrewExpander, ScrollExpander
from .zoned_exchanger import ZonedExchanger

__all__ = [
    "Ambient",
    "CentrifugalPump",
    "Economics",
    "Exchanger",
    "Expander",
    "Fans",
    "Mixer",
    "NozzleTurbine",
    "PlateExchanger",
    "Pump",
    "RadialDesign",
    "RadialTurbine",
    "ScrewExpander",
    "ScrollExpander",
    "Sink",
    "Source",
    "Splitter",
    "ZonedExchanger",
]
