"""The strength of the ice by cantilever beams."""
