"""The rules of a course. Nothing here knows a request, and the time is always passed in."""
