"""Making a stage of a function whose signature says what it reads and what it adds."""

import inspect
from collections.abc import Callable
from typing import Any, get_args, get_type_hints

from shared.contracts.findings import Findings
from shared.contracts.job import Envelope, Job, Stage
from shared.contracts.request import Handling, Question

_FINDINGS = {name: field.annotation for name, field in Findings.model_fields.items()}
_READABLE = _FINDINGS | {"request": Question, "envelope": Envelope, "handling": Handling}


def as_stage(function: Callable[..., Any]) -> Stage:
    """Positional parameters are filled by name: `request`, `envelope`, `handling`, or a finding.

    The function returns a dataclass of the findings that it changes. Each replaces the job's own,
    except for `warnings`, which are added. A name or a type that a job lacks is a TypeError here.
    """
    signature = inspect.signature(function)
    reads = {
        name: parameter.annotation
        for name, parameter in signature.parameters.items()
        if parameter.kind is not parameter.KEYWORD_ONLY
    }
    _check(reads, _READABLE)
    _check(get_type_hints(signature.return_annotation), _FINDINGS)

    def run(job: Job) -> Job:
        readable = vars(job.findings) | vars(job)
        added = dict(vars(function(*(readable[name] for name in reads))))
        return job.warn(*added.pop("warnings", ())).with_findings(**added)

    return run


def _check(declared: dict[str, Any], available: dict[str, Any]) -> None:
    for name, wanted in declared.items():
        if name not in available:
            raise TypeError(f"A job has no {name!r}. It has: {', '.join(available)}.")
        # A stage may take it that an earlier one has filled an optional field.
        if wanted != available[name] and get_args(available[name]) != (wanted, type(None)):
            raise TypeError(f"A job's {name!r} is {available[name]}, not {wanted}.")
