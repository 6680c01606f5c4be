"""Arrays, compiled kernels, quadrature, distributions and progress."""
