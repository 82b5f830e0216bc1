"""The pages. A view reads the request, calls the course's rules, and renders."""

from app.web.views import (
    account,
    assessments,
    class_lists,
    courses,
    editor,
    jobs,
    marks,
    practice,
    problems,
    results,
    saving,
    signing_in,
    sitting,
    students,
)

MODULES = (
    account,
    assessments,
    class_lists,
    courses,
    editor,
    jobs,
    marks,
    practice,
    problems,
    results,
    saving,
    signing_in,
    sitting,
    students,
)
