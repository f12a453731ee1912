"""The interaction of hull and propellers."""

from icebasin_schemas.results.columns import CONDITION, EXTRAPOLATED, K_DE, PROPULSOR, result_table, with_interval

INTERACTION = result_table(
    "interaction",
    "The fitted bollard-system coefficients, held at their end values outside the tested K_DE.",
    keys=(CONDITION, PROPULSOR, K_DE),
    values=(
        *with_interval("t", "1", "Thrust deduction"),
        *with_interval("i_tb", "1", "Effect of the hull on thrust"),
        *with_interval("i_qb", "1", "Effect of the hull on torque"),
        EXTRAPOLATED,
    ),
)
