"""The sections of the benchmark, one a file: see the harness package."""
