"""Makes this folder an nbgrader course, whose one assignment is `efx`."""

c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "fairnb"

# A test cell stops an endless answer itself. This limit on a cell leaves room for a slow one.
c.Execute.timeout = 900

# Grade her answers against our cells, whatever she has done to her copies of them.
c.Autograde.sanitize_preprocessors = [
    "nbgrader.preprocessors.ClearOutput",
    "fairnb.classroom.submissions.Restore",
    "nbgrader.preprocessors.OverwriteCells",
    "nbgrader.preprocessors.CheckCellMetadata",
]

# Name each student whose mark is missing or unfinished.
c.ExportApp.plugin_class = "fairnb.classroom.submissions.Export"
