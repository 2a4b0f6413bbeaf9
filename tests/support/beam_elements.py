"""Beams by finite elements, through PyNite, as a check that shares nothing with the kit.

Any consistent units will do. Loads and deflections are positive downwards, couples and slopes
clockwise, reactions upwards, and bending moments where they sag the beam.
"""

import numpy as np
from Pynite import FEModel3D

_CASE = "Combo 1"


class Elements:
    def __init__(self):
        self._model = FEModel3D()
        self._model.add_section("unit", 1, 1, 1, 1)
        self._row, self._x, self._last, self._span = 0, 0.0, None, None
        self._contacts = {}
        self.spans = []
        """The names of each span's two ends."""

    def new_beam(self, x=0.0):
        self._row, self._x, self._last = self._row + 1, x, None
        return self

    def span(self, length, EJ, load=0.0, *, ends_in_hinge=False):
        """`load` is even, or a pair: its values at the left and at the right end."""
        ends = load if isinstance(load, tuple) else (load, load)
        self._x, self._span = self._x + length, (EJ, ends, ends_in_hinge)
        return self

    def node(self, name, *, clamp=False, held=False, moved=0.0, compliance=0.0, force=0.0, couple=0.0):
        model = self._model
        model.add_node(name, self._x, -self._row, 0)
        model.def_support(name, True, bool(clamp or held or moved), True, True, True, clamp)
        if moved:
            model.def_node_disp(name, "DY", -moved)
        if compliance:
            model.def_support_spring(name, "DY", 1 / compliance)
        model.add_node_load(name, "FY", -force)
        model.add_node_load(name, "MZ", -couple)
        if self._last:
            (EJ, (left, right), ends_in_hinge), member = self._span, f"{self._last}-{name}"
            model.add_material(member, EJ, EJ, 0.3, 0)
            model.add_member(member, self._last, name, member, "unit")
            model.add_member_dist_load(member, "FY", -left, -right)
            if ends_in_hinge:
                model.def_releases(member, Rzj=True)
            self.spans.append((self._last, name))
        self._last = name
        return self

    def touch(self, upper, lower, stiffness=1e13):
        """A link so stiff that it stands for a contact."""
        self._model.add_spring(upper, upper, lower, stiffness)
        self._contacts[upper] = lower, stiffness
        return self

    def solve(self):
        self._model.analyze_linear(check_stability=False, sparse=False)
        return self

    def reaction(self, name):
        if name in self._contacts:
            lower, stiffness = self._contacts[name]
            return stiffness * (self.deflection(name) - self.deflection(lower))
        return self._model.nodes[name].RxnFY[_CASE]

    def deflection(self, name):
        return -self._model.nodes[name].DY[_CASE]

    def slope(self, name):
        return -self._model.nodes[name].RZ[_CASE]

    def moment(self, start, end, share):
        member = self._model.members[f"{start}-{end}"]
        return -member.moment("Mz", share * member.L())

    def shear(self, start, end, share):
        member = self._model.members[f"{start}-{end}"]
        return member.shear("Fy", share * member.L())

    def deflection_along(self, start, end, share):
        member = self._model.members[f"{start}-{end}"]
        return -member.deflection("dy", share * member.L())

    def greatest_moment(self, start, end):
        member = self._model.members[f"{start}-{end}"]
        return max(abs(member.max_moment("Mz")), abs(member.min_moment("Mz")))

    def line(self, start, end, points):
        """Places from the left end of the first beam, and the deflections there."""
        member = self._model.members[f"{start}-{end}"]
        along, up = member.deflection_array("dy", points)
        return member.i_node.X + along, -np.asarray(up)
