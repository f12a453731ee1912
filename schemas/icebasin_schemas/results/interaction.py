"""The interaction of hull and propellers."""

from icebasin_schemas.results.columns import CONDITION, EXTRAPOLATED, K_DE, PROPULSOR, result_table, with_interval

INTERACTION = result_table(
    "interaction",
    "The bollard-system coefficients that the fitted curves give. i_tb and i_qb are empty where K_To nears zero.",
    keys=(CONDITION, PROPULSOR, K_DE),
    values=(
        *with_interval("t", "1", "Thrust deduction"),
        *with_interval("i_tb", "1", "Effect of the hull on thrust"),
        *with_interval("i_qb", "1", "Effect of the hull on torque"),
        EXTRAPOLATED,
    ),
)
