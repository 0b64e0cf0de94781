"""Speed and memory, each workload beside a baseline in the same run."""
