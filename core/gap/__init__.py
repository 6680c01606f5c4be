"""The pension gap: how far the state pension falls short, and how much a fund can close."""
