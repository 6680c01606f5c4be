import sys
from pathlib import Path

# The scripts import each other by their own names, as they do when run.
sys.path.append(str(Path(__file__).parents[2] / "packaging"))
