#let equations = (
  motion: $ (M + m) (dif V) / (dif t) = T_E (V) - R(V) $,
)
