"""What a question can ask for. Each subject finds its own value, symbol and wording."""
