#import "notation.typ": n

#let equations = (
  ice_growth: $ h^2 + 50 h = 8 abs(theta) t $,
  brine_strength: $ nu_b = S / 1000 (#n("49.185") / abs(T) + #n("0.532")), quad sigma = #n("1.76") exp(-#n("5.88") sqrt(nu_b)) $,
)
