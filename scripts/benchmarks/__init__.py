"""The benchmarks behind `scripts/bench`. Each prints one Markdown table."""
