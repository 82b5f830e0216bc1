"""The problem library, as data: one TOML file a problem, in folders by topic."""
