"""Commands for whoever operates a site."""

from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

import click

from app.cli import options
from app.cli.output import reporting
from engine.errors import InvalidError

if TYPE_CHECKING:
    from app.storage.archive import Manifest


@click.command()
@click.option("--password-for", "email", metavar="E-MAIL", help="Let this account set a new one.")
@options.data
def invite(email: str | None, data: Path) -> None:
    """Print a one-time link for a new instructor, or for a new password."""
    from app.course import accounts
    from app.storage.store import existing_store

    now = datetime.now(UTC)
    with reporting(as_json=False) as output, output.item(), existing_store(data).session() as db:
        if email is None:
            token = accounts.first_invitation(db, now) or accounts.invite(db, now, "instructor")
        elif account := accounts.account_of(db, email):
            token = accounts.invite(db, now, "password", account=account)
        else:
            raise InvalidError(f'no account has the address "{email}".')
        db.commit()
        click.echo(f"Add this to the site's address. It works once:\n/invitation/{token}")


@click.command()
@options.data
def jobs(data: Path) -> None:
    """Show the progress of the jobs that are running, until they are done."""
    from app.cli.progress import show_jobs
    from app.storage.store import existing_store

    with reporting(as_json=False) as output, output.item():
        show_jobs(existing_store(data))
        click.echo("No job is running.")


@click.command()
@options.data
@click.confirmation_option(prompt="Every student gets a new access code. Go on?")
def new_secret(data: Path) -> None:
    """Replace a secret that was lost or has leaked. Stop the site first."""
    from app.course.codes import renew_secret

    with reporting(as_json=False) as output, output.item():
        renew_secret(data)
        click.echo("The secret is new. Hand out the new access codes; all work is kept.")


@click.command()
@click.option(
    "-o",
    "--output",
    "target",
    metavar="FILE",
    type=click.Path(dir_okay=False, path_type=Path),
    required=True,
    help="The ZIP file to write.",
)
@options.data
def backup(target: Path, data: Path) -> None:
    """Write the whole site to one file, also while it runs. The file holds the secret."""
    from app.storage.backup import back_up

    with reporting(as_json=False) as output, output.item():
        click.echo(f"Wrote and checked {target}: {_summary(back_up(data, target))}.")


@click.command("restore")
@click.argument("source", metavar="FILE", type=click.Path(dir_okay=False, path_type=Path))
@options.data
def restore_backup(source: Path, data: Path) -> None:
    """Make a site from a backup, in a new data folder and an empty database."""
    from app.storage.restoring import restore

    with reporting(as_json=False) as output, output.item():
        click.echo(f"Restored into {data}: {_summary(restore(source, data))}.")


def _summary(manifest: "Manifest") -> str:
    rows = sum(content.rows for content in manifest.tables.values())
    return f"the site as of {manifest.made_at}, with {rows} rows"


COMMANDS = [invite, jobs, new_secret, backup, restore_backup]
