#let equations = (
  scatter: $ ln F / F_0 = epsilon_1 + epsilon_2 $,
)
