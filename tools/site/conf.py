"""Sphinx's settings for the course site."""

import dsplab

project = "dsplab"
release = dsplab.__version__
extensions = ["myst_nb"]
exclude_patterns = ["downloads", "static"]

nb_execution_mode = "off"  # the stored outputs are what the tests have checked
nb_render_markdown_format = "myst"
myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 3
mathjax_path = "mathjax/tex-chtml-full.js"
smartquotes = False

html_theme = "sphinx_book_theme"
html_title = "dsplab"
html_static_path = ["static"]
html_css_files = ["course.css"]
html_extra_path = ["downloads"]
html_copy_source = False
html_show_copyright = False
html_theme_options = {
    "use_download_button": False,
    "use_fullscreen_button": False,
    "home_page_in_toc": True,
    "navbar_persistent": [],
    "footer_content_items": [],
    "secondary_sidebar_items": [],  # the code and the derivations need the width
}
