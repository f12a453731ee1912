#let equations = (
  terms: $ R_"ice" = R_"IS" + A v, quad k_S = R_"IS" / (2 integral y g_x dif l), quad k_d = A / (2 integral g_x sin alpha dif l) $,
)
