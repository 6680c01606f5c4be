"""The lifetime plan in words, figures and charts. It computes nothing of the plan itself."""
