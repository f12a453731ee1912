#import "common.typ": data

#let n(digits) = if data.lang == "ru" { digits.replace(".", ",") } else { digits }
#let Fr = math.italic("Fr")
#let Re = math.italic("Re")
#let clearing = $(c_c + c_(c v) Fr) thin Delta rho thin g h B T$

#let equations = (
  water: $ R = 1/2 rho S V^2 [(1 + k) C_F + C_R + Delta C_F + C_A], quad C_F = #n("0.075") / (lg Re - 2)^2 $,
  water_estimate: $ R = 1/2 rho S V^2 [K C_F (1 + k) + #n("0.85") dot 10^(-3)], quad C_F = #n("0.455") / (lg Re)^#n("2.58") $,
  split: $ R_"ice" = (c_b + c_(b v) Fr) thin sigma h^2 + clearing, quad Fr = v / sqrt(g B) $,
  unsplit: $ R_"ice" = (a_0 + b_0 Fr) (h / h_"ref")^n (1 - s + s sigma / sigma_"ref"), quad Fr = v / sqrt(g B) $,
  clearing: $ R_"ice" = clearing, quad Fr = v / sqrt(g B) $,
  terms: $ R_"ice" = R_"IS" + A v, quad k_S = R_"IS" / (2 integral y g_x dif l), quad k_d = A / (2 integral g_x sin alpha dif l) $,
  load: $ K_"DE" = V sqrt((rho sum Z D^2) / T_E), quad t = 1 - T_E / (sum Z T) $,
  interaction: $ i_"TB" = T / (K_"To" rho n^2 D^4), quad i_"QB" = Q / (K_"Qo" rho n^2 D^5), quad J = V / (n D) $,
  balance: $ (1 - t) sum Z T = R(V), quad 2 pi n Q = eta_"sh" P $,
  motion: $ (M + m) (dif V) / (dif t) = T_E (V) - R(V) $,
  drift: $ q = k_S B_"ef" + k_d v_n $,
  breakthrough: $ P_p = k_p f beta h^2, quad f = 1 + #n("0.02") (L slash b) / (alpha sqrt(S)), quad beta = 1 + #n("1.3") alpha sqrt(S) $,
  deflection: $ w_p = k_w P_p / (D alpha^2), quad alpha = root(4, (rho g) / D), quad D = (E h^3) / (12 (1 - nu^2)) $,
  escort: $ R = 10 (C_k + 9 v^#n("1.3")) h^#n("1.2"), quad N = f_1 f_2 K_e (f_3 R)^#n("1.5") / D $,
  scatter: $ ln F / F_0 = epsilon_1 + epsilon_2 $,
)
