#let equations = (
  balance: $ (1 - t) sum Z T = R(V), quad 2 pi n Q = eta_"sh" P $,
)
