#let equations = (
  load: $ K_"DE" = V sqrt((rho sum Z D^2) / T_E), quad t = 1 - T_E / (sum Z T) $,
  interaction: $ i_"TB" = T / (K_"To" rho n^2 D^4), quad i_"QB" = Q / (K_"Qo" rho n^2 D^5), quad J = V / (n D) $,
  behind_hull: $ K_T (J) = a_T K_"To" (J (1 - w_"T0" - w_"T1" J)), quad K_Q (J) = a_Q K_"Qo" (J (1 - w_"Q0" - w_"Q1" J)) $,
)
