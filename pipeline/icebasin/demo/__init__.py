"""The synthetic demo campaigns and the template of a new one."""
