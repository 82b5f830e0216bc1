"""The progress of jobs, and the files that they made."""

from collections.abc import Iterator

from flask import Blueprint, Response, abort, url_for
from flask.typing import ResponseReturnValue

from app.jobs.kinds import KINDS
from app.jobs.planning import jobs_of, progress_of, retry
from app.storage.files import chunks_of, files_of
from app.storage.tables.assessments import Assessment
from app.storage.tables.jobs import File, Job
from app.web.access import access
from app.web.context import db, site
from app.web.replies import back, download, file_name

blueprint = Blueprint("jobs", __name__)


@blueprint.app_template_global()
def job_status(job: Job) -> dict[str, object]:
    return {
        "title": KINDS[job.kind].title(),
        "state": job.state,
        **progress_of(db(), job)._asdict(),
    }


@blueprint.app_template_global()
def open_jobs(assessment: Assessment, *kinds: str) -> list[Job]:
    """Those that run or have failed."""
    return [job for job in jobs_of(db(), assessment, *kinds) if job.state != "done"]


@blueprint.app_template_global()
def downloads_of(job: Job) -> list[File]:
    made = (file for file in files_of(db(), job) if file.is_download)
    return sorted(made, key=lambda file: file.name) if job.state == "done" else []


@blueprint.get("/jobs/<row:job>")
@access("staff")
def progress(job: Job) -> ResponseReturnValue:
    return job_status(job)


@blueprint.post("/jobs/<row:job>/retry")
@access("staff")
def try_again(job: Job) -> ResponseReturnValue:
    retry(db(), job)
    return back(url_for("assessments.setup", assessment=job.assessment))


@blueprint.get("/files/<row:file>")
@access("staff")
def made_file(file: File) -> Response:
    if not file.is_download or file.size is None:
        abort(404)
    store, file_id = site().store, file.id

    def content() -> Iterator[bytes]:
        with store.session() as own:
            yield from chunks_of(own, file_id)

    response = download(b"", file_name(file.job.assessment.title, file.name))
    response.response, response.content_length = content(), file.size
    return response
