#import "notation.typ": Re, n

#let equations = (
  water: $ R = 1/2 rho S V^2 [(1 + k) C_F + C_R + Delta C_F + C_A], quad C_F = #n("0.075") / (lg Re - 2)^2 $,
  water_estimate: $ R = 1/2 rho S V^2 [K C_F (1 + k) + #n("0.85") dot 10^(-3)], quad C_F = #n("0.455") / (lg Re)^#n("2.58") $,
)
