"""Figures and tables that several chapters share. Each works in JupyterLab and on a page."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
