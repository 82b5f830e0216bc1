"""The kinds of question, as a variant stores them. Each builds its own key."""
