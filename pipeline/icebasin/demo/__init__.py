"""The synthetic demo campaigns and the template of a new one."""

from icebasin.demo.generate import K_P_OVER_STRENGTH, ice_force, write_demo

__all__ = ["K_P_OVER_STRENGTH", "ice_force", "write_demo"]
