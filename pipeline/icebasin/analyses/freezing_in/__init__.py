"""The time to dive: how long a body may lie in growing sea ice and still break out downwards."""
