"""A function and a constraint as a paper's pseudo-code sees them."""


class Oracle:
    def __init__(self, f, independent):
        self.f, self.independent, self.queries = f, independent, 0

    def value(self, s):
        self.queries += 1
        return self.f(frozenset(s))

    def gain(self, e, s):
        return self.value({*s, e}) - self.f(frozenset(s))

    def fits(self, e, s):
        return self.independent(frozenset({*s, e}))
