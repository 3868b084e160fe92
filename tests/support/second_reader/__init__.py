"""A second reading of the manual, against which symstab's verdicts are tested.

`description` is a model and a claim as plain text. `reading` says what the claim means at one point of
the parameters, with the help of `flow`, `steady_states`, `spectrum`, `bifurcations` and `solutions`. `judge`
holds a verdict against that. `generator` makes claims from `families`, and `writer` turns one into a spec.

Only `trial` imports symstab. The rest is written from the manual, and must not borrow from symstab's source.
"""
