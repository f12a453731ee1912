#let equations = (
  drift: $ q = k_S B_"ef" + k_d v_n $,
)
