#import "notation.typ": n

#let equations = (
  breakthrough: $ P_p = k_p f beta h^2, quad f = 1 + #n("0.02") (L slash b) / (alpha sqrt(S)), quad beta = 1 + #n("1.3") alpha sqrt(S) $,
  deflection: $ w_p = k_w P_p / (D alpha^2), quad alpha = root(4, (rho g) / D), quad D = (E h^3) / (12 (1 - nu^2)) $,
)
