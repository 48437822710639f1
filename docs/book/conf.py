"""Sphinx's settings for the book."""

from fairnb.drawing.colours import ACCENT, tint

project = html_title = "The virtue of donating items"
# The second writes .nojekyll, without which GitHub Pages drops the folders that begin with "_".
extensions = ["myst_nb", "sphinx.ext.githubpages"]

nb_execution_mode = "off"
myst_enable_extensions = ["dollarmath", "attrs_block"]
myst_heading_anchors = 3

mathjax_path = "mathjax/startup.js"
mathjax3_config = {
    "loader": {"load": ["input/tex", "output/chtml", "a11y/assistive-mml"]},
    # Without this package a mistake in a formula is an error, which the tests can see.
    "tex": {"packages": {"[-]": ["noundefined"]}},
}

html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["book.css", "recorded.css"]
html_js_files = [(f"{name}.js", {"defer": "defer"}) for name in ("guesses", "pictures", "recorded")]
html_favicon = "static/icon.svg"
html_copy_source = html_show_copyright = html_show_sphinx = html_use_index = False
html_show_search_summary = False  # summaries are fetched, which a page opened from a file cannot do
pygments_style, pygments_dark_style = "a11y-light", "github-dark"


def _colours(accent: str, wash: str) -> dict[str, str]:
    uses = ("primary", "content", "visited")
    return {f"color-brand-{use}": accent for use in uses} | {"color-wash": wash}


html_theme_options = {
    "top_of_page_buttons": [],
    "light_css_variables": _colours(ACCENT, tint(ACCENT, 0.07)),
    "dark_css_variables": _colours("#c3abf0", "#241f30"),
}
