"""The language of specs: models, their equilibria, and what can be stated about them."""

from symstab.model.coordinates import Coordinate, NoJacobian, ValueAt
from symstab.model.equilibrium import Equilibrium
from symstab.model.model import Model
from symstab.model.statement import Statement

__all__ = ["Coordinate", "Equilibrium", "Model", "NoJacobian", "Statement", "ValueAt"]
