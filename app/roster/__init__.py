"""Class lists, as learning platforms and spreadsheets save them."""
