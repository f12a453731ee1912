#let equations = (
  ridge_energy: $ E = lambda^4 integral (F - F_0) dif x $,
  ridge_ram: $ (M + m) V (dif V) / (dif x) = T_E (V) - R(V) - lambda^3 (F - F_0) $,
)
