"""Read what students type. Nothing here knows the right answer."""
