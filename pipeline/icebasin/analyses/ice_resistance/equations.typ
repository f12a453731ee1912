#import "notation.typ": Fr

#let clearing = $(c_c + c_(c v) Fr) thin Delta rho thin g h B T$

#let equations = (
  split: $ R_"ice" = (c_b + c_(b v) Fr) thin sigma h^2 + clearing, quad Fr = v / sqrt(g B) $,
  unsplit: $ R_"ice" = (a_0 + b_0 Fr) (h / h_"ref")^n ((1 - s) (Delta rho) / (Delta rho_"ref") + s sigma / sigma_"ref"), quad Fr = v / sqrt(g B) $,
  clearing: $ R_"ice" = clearing, quad Fr = v / sqrt(g B) $,
)
