"""``python -m gaitnb``, for when the scripts folder is not on the PATH."""

from gaitnb.cli import main

raise SystemExit(main())
