"""Files in the database, written and read a chunk at a time."""

from collections.abc import Iterator
from itertools import count
from typing import IO

from sqlalchemy import delete, insert, select
from sqlalchemy.orm import Session

from app.storage.tables.jobs import Chunk, File, Job

_CHUNK = 512 * 1024


def save_file(db: Session, job: Job, name: str, source: IO[bytes], is_download: bool) -> File:
    """Replaces the job's file of that name. Commits as it goes, so no student's save waits long."""
    db.execute(delete(File).where(File.job_id == job.id, File.name == name))
    db.add(file := File(job_id=job.id, name=name, is_download=is_download))
    db.flush()
    size = 0
    for number, content in enumerate(iter(lambda: source.read(_CHUNK), b"")):
        db.execute(insert(Chunk).values(file_id=file.id, number=number, content=content))
        db.commit()
        size += len(content)
    file.size = size
    db.commit()
    return file


def chunks_of(db: Session, file_id: int) -> Iterator[bytes]:
    for number in count():
        wanted = select(Chunk.content).where(Chunk.file_id == file_id, Chunk.number == number)
        if (content := db.scalar(wanted)) is None:
            return
        yield content


def files_of(db: Session, job: Job) -> list[File]:
    whole = select(File).where(File.job_id == job.id, File.size.is_not(None))
    return list(db.scalars(whole.order_by(File.id)))
