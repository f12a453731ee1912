#import "notation.typ": n

#let equations = (
  escort: $ R = 10 (C_k + 9 v^#n("1.3")) h^#n("1.2"), quad N = f_1 f_2 K_e (f_3 R)^#n("1.5") / D $,
)
