"""Each country's tax, state pension and products: a module here, and a file of figures."""
