"""A folder for each chapter. Its ``__init__.py`` declares ``CHAPTER``, and that is all it takes.

Beside the declaration are the chapter's helpers, and the figures that only it draws. Its page is
``book/NN_NAME.py``, whose number gives its place in the book.
"""
