#let equations = (
  concentration: $ R_"ice" = R_1 + (R_2 - R_1) (z - z_1) / (z_2 - z_1), quad z = S^2 (2 - S) $,
)
