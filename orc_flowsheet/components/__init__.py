"""One IDAES unit model a file. Importing a file registers its model under a `model =` name."""

from .centrifugal_pump import CentrifugalPump
from .exchanger import Exchanger
from .expander import Expander
from .junctions import Mixer, Splitter
from .plate_exchanger import PlateExchanger
from .pump import Pump
from .radial_design import RadialDesign
from .radial_turbine import RadialTurbine
from .sink import Sink
from .site import Ambient, Economics
from .source import Source

__all__ = [
    "Ambient",
    "CentrifugalPump",
    "Economics",
    "Exchanger",
    "Expander",
    "Mixer",
    "PlateExchanger",
    "Pump",
    "RadialDesign",
    "RadialTurbine",
    "Sink",
    "Source",
    "Splitter",
]
