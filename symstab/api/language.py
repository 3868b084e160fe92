"""The classes of which a spec is made."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from itertools import chain

import sympy

from symstab import claim, origins
from symstab.algebra.sympy_types import Expr
from symstab.api.refusals import check_claim
from symstab.api.zeros import at_zeros
from symstab.errors import OutOfReach, SpecError
from symstab.model import equilibrium, model
from symstab.model.inputs import DiseaseFree, Name, NewInfections
from symstab.model.recipes import Recipe


class Equilibrium(equilibrium.Equilibrium):
    """The steady states of `model` at which the states in `support` are not zero and the others are."""

    def _repr_latex_(self) -> str:
        from symstab.reporting import notebook

        return notebook.equilibrium_latex(self)


class Model(model.Model):
    """An autonomous ODE system. Parameters are positive and states non-negative, except those in `real`.

    `assume` adds standing conditions, `values` default numbers, `source` a citation, and `latex`
    the typeset form of any symbol whose name does not say it. `define` names expressions, and
    `region` narrows the state space by inequalities.

    >>> logistic = Model("logistic", {"N": "r*N*(1 - N/K)"})
    >>> logistic.equilibrium("E_1", "N").jacobian
    Matrix([[-N[E_1]*r/K + r*(-N[E_1]/K + 1)]])
    """

    def _set(self, name: str, equations: dict[Expr, Expr], parent: model.Model | None) -> None:
        super()._set(name, equations, parent)
        origins.note_model(self)

    @property
    def recipes(self) -> list[Recipe]:
        return origins.recipes_of(self)

    def handed_out(self, part: Expr) -> Expr:
        return origins.noted(part, self)

    @cached_property
    def equilibria(self) -> dict[str, Equilibrium]:
        """The equilibria that have been named."""
        return {}

    def equilibrium(self, name: str, *states: Name) -> Equilibrium:
        """Name the steady states at which the listed states are not zero and the others are."""
        if not isinstance(name, str):
            raise SpecError('The first argument of `equilibrium` is its name: model.equilibrium("E_1", x).')
        wanted = {self.state_name(state, f"equilibrium {name}") for state in states}
        support = tuple(state for state in self.state_names if state in wanted)
        if (known := self.supports.setdefault(name, support)) != support:
            raise SpecError(
                f"`{name}` already names the equilibrium with non-zero states ({', '.join(known)}). "
                "Give this one another name."
            )
        return self.equilibria.setdefault(name, Equilibrium(self, name, support))

    def reproduction_number(
        self,
        *infected: Name,
        new_infections: NewInfections | None = None,
        disease_free: Equilibrium | DiseaseFree | None = None,
    ) -> sympy.Expr:
        """Return the next-generation R0. `disease_free` chooses the equilibrium, if there are several."""
        from symstab.epidemics.reproduction import next_generation
        from symstab.epidemics.validity import number_for_claims

        chosen = disease_free.name if isinstance(disease_free, Equilibrium) else disease_free
        found = next_generation(
            self, infected, new_infections=new_infections, disease_free=chosen, sensitivity=False
        )
        self.infection = {
            "infected": found.infected,
            "new_infections": new_infections,
            "disease_free": chosen,
        }
        return number_for_claims(replace(found, model=self), new_infections is not None, chosen)

    def _repr_latex_(self) -> str:
        from symstab.reporting import notebook

        return notebook.model_latex(self)


class Claim(claim.Claim):
    """A statement, for all admissible parameter values, steady states and states where `given` holds.

    With `iff`, the statement holds exactly when those conditions do. `at` fixes parameters, and
    `over=(p, low, high)` lets one run over an open range. `lyapunov` and `dulac` name the paper's own
    function for a global statement. `model` is needed only if no part of the claim comes from a model,
    and several models share its symbols.
    """

    def _settle(self, spec: model.Model | None) -> None:
        named = self._as(self.typed)
        typed = list(chain(*self.typed))
        origin = origins.Origin(named) if self._chosen else origins.origin_of(typed, self.at, named, spec)
        self._take(origin.models)
        self.rivals, self.options, self.is_stale = origin.rivals, () if self.zeros else origin.options, False
        try:
            self._take([*self.models, *self._as(at_zeros(self))])
        except OutOfReach:
            self.is_stale = True
        check_claim(self)
