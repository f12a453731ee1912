#let equations = (
  cantilever: $ sigma = (6 F l) / (b h^2) $,
)
