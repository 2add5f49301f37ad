title: Machine learning for gait analysis
author: the gaitnb developers
copyright: "2026"
only_build_toc_files: true
# only_build_toc_files overlooks hidden folders, and pytest leaves a README.md in one.
exclude_patterns: [".*", "**/.*", _build, reports, dist]

# Once the book is on GitHub, give its address and run `make notebooks`. The chapters then install
# gaitnb from there, and get buttons for Colab and Binder. Until then, the site offers a wheel.
repository:
  url: ""
  branch: main

execute:
  execute_notebooks: cache  # which gaitbook.site empties when the package or the data change
  timeout: -1
  stderr_output: remove  # progress bars

html:
  use_multitoc_numbering: false

sphinx:
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx-mathjax-offline
    - gaitbook.site
  recursive_update: true
  config:
    autodoc_default_options: {members: true}
    autodoc_inherit_docstrings: false
    autodoc_member_order: bysource
    autodoc_preserve_defaults: true
    add_module_names: false
    python_use_unqualified_type_names: true
    maximum_signature_line_length: 90
    napoleon_use_ivar: true
    napoleon_use_param: false
    html_theme_options:
      navbar_persistent: []  # else the theme draws an empty bar above every page
    nb_execution_raise_on_error: true
    nb_execution_show_tb: true
    nb_render_markdown_format: myst
    myst_heading_anchors: 3
    myst_heading_slug_func: gaitbook.site.anchor_of
