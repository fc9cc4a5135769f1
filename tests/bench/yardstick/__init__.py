"""Specifications, faulty programs and a judge of their traces that share no code with Tactus."""
