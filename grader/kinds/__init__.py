"""How each kind of question is read, judged and shown. A new kind is one new file."""
