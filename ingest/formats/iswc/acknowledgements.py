"""What an agency answers to one submission."""

from collections.abc import Sequence
from typing import NamedTuple

from ingest.formats.iswc.reading import clean
from ingest.formats.iswc.requests import code, identifier, listed
from ingest.formats.iswc.schema import Plain


class Acknowledgement(NamedTuple):
    submission_id: int  # The request's.
    file_created: str  # Blank in a flat file.
    work_code: str
    title: str
    iswc: str  # Blank if it was rejected.
    errors: Sequence[tuple[int | None, str]] = ()  # A flat file does not part number from text.
    agency_work_codes: Sequence[tuple[str, str]] = ()

    @property
    def message(self) -> str:
        return " ".join(f"{n}: {text}" if n is not None else text for n, text in self.errors)


def read_acknowledgement(plain: Plain) -> Acknowledgement:
    is_rejected = plain["transactionStatus"] == "Rejected"
    return Acknowledgement(
        int(plain["originalSubmissionId"]),
        clean(plain.get("originalFileCreationDateTime")),
        clean(plain.get("workcode")),
        clean(plain.get("originalTitle")),
        "" if is_rejected else identifier(plain.get("preferredIswc")),
        [
            (
                int(each["errorNumber"]) if "errorNumber" in each else None,
                clean(each["errorMessage"]),
            )
            for each in listed(plain, "errorMessages")
        ],
        [(clean(each["agency"]), clean(each["workcode"])) for each in listed(plain, "workInfo")],
    )


def write_acknowledgement(
    answer: Acknowledgement, number: int, allocates: bool, *, processed: str, error_type: str
) -> Plain:
    """`number` is its own, within its file."""
    plain: Plain = {
        "submissionId": number,
        "originalSubmissionId": answer.submission_id,
        "originalFileCreationDateTime": answer.file_created,
        "originalTransactionType": "AddSubmission" if allocates else "FindSubmission",
        "processingDate": processed,
        "transactionStatus": "FullyAccepted" if answer.iswc else "Rejected",
        "workcode": answer.work_code,
        "originalTitle": answer.title,
    }
    if answer.iswc:
        plain["preferredIswc"] = answer.iswc
    if answer.agency_work_codes:
        plain["workInfo"] = [
            {"agency": agency, "sourcedb": int(agency), "workcode": work_code}
            for agency, work_code in answer.agency_work_codes
        ]
    if answer.errors:
        plain["errorMessages"] = [
            {"errorType": error_type, "errorNumber": error, "errorMessage": text}
            for error, text in answer.errors
        ]
    return plain


def echo_of(submission: Plain) -> Plain:
    """What a JSON acknowledgement repeats of a submission that follows the schema."""
    parties: list[Plain] = [
        {
            **({"name": name} if (name := clean(each.get("name"))) else {}),
            "nameNumber": int(each["nameNumber"]),
            "role": code(each["role"]),
        }
        for each in listed(submission, "interestedParties")
    ]
    titles = [
        {"title": clean(each["title"]), "type": code(each["type"])}
        for each in listed(submission, "otherTitles")
    ]
    echo: Plain = {"otherTitles": titles, "interestedParties": parties}
    return {name: held for name, held in echo.items() if held}
