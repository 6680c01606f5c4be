"""The window. Private: nothing here is public API."""

import os

# Qt would hand large fills to threads of its own, and waking them takes longer than the fill.
os.environ.setdefault("QT_NO_GUI_THREADPOOL", "1")
