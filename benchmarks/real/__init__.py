"""Benchmarks on questions that people really ask, run through the command line."""
