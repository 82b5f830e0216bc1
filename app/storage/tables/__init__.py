"""Every table. A change here needs a migration."""

from app.storage.tables import assessments, jobs, paper, people
from app.storage.tables.base import Base

__all__ = ["Base", "assessments", "jobs", "paper", "people"]
