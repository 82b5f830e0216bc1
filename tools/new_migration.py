"""Write the migration that the tables need: python tools/new_migration.py "What it does." """

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from alembic import command
from alembic.script import Script

from app.storage.database import connect, database_url
from app.storage.migrating import alone, configuration, revision_of, upgrade


def write_migration(message: str) -> Path:
    with tempfile.TemporaryDirectory() as folder:
        with alone(connect(database_url(None, Path(folder)))) as connection:
            upgrade(connection)
            number = f"{int(revision_of(connection) or 0) + 1:04}"
            config = configuration(connection)
            config.set_main_option("file_template", "r%%(rev)s_%%(slug)s")
            script = command.revision(config, message, autogenerate=True, rev_id=number)
        assert isinstance(script, Script)
    path = Path(script.path)
    path.write_text(re.sub(r" *# ###.*\n", "", path.read_text("utf-8")), "utf-8")
    subprocess.run([sys.executable, "-m", "ruff", "format", path], check=True)
    return path


if __name__ == "__main__":
    print(write_migration(sys.argv[1]))
