"""Who a report is by and for."""

from __future__ import annotations

import datetime

from knockon.study.base import Name, Part


class TitleBlock(Part):
    """What is left out is printed as a blank, to be filled in with a pen."""

    title: Name | None = None
    """By default, the study's name."""
    client: Name | None = None
    """Who it is prepared for."""
    organisation: Name | None = None
    """Who issues it."""
    document_number: Name | None = None
    revision: Name | None = None
    date: datetime.date | None = None
    """By default, today."""
    author: Name | None = None
    checked_by: Name | None = None
    approved_by: Name | None = None
