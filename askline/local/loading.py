"""Loading a stage by its name, with its own settings and no others."""

import gc
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import get_type_hints

from askline.settings import Settings
from shared.contracts.job import Job, Stage
from shared.contracts.records import Frozen

NOT_PARSED = (
    "ASKLINE_FAST_MODEL was not used, because question_analysis lacks that setting. "
    "Give it to every stage, or ask in `phrases` mode."
)


def load_stage(name: str, settings: Settings, **extras: object) -> Stage:
    """`extras` go to the stage's `load` after its settings."""
    # What is loaded stays, and collections that walk it would add a fifth to the time.
    gc.disable()
    try:
        stage: Stage = stage_module(name).load(settings_of(name, settings), **extras)
    finally:
        gc.freeze()
        gc.enable()
    return partial(_in_own_mode, stage, settings) if settings.fast_model else stage


def _in_own_mode(stage: Stage, settings: Settings, job: Job) -> Job:
    """Run the stage with `fast` mode changed to `phrases`, which uses ASKLINE_FAST_MODEL.

    That mode needs parses. If an earlier stage ran in `fast` mode and left them out, the job keeps
    its mode and gets a warning.
    """
    lacks_parses = job.request.skips_annotation or job.findings.sources.is_ranked
    if job.findings.analysis and job.request.mode == "fast" and lacks_parses:
        return stage(job.warn(NOT_PARSED))
    return stage(job.but(request=job.request.but(mode=settings.mode_for(job.request.mode))))


def settings_of(name: str, settings: Settings) -> Frozen:
    """Those of the type that the stage's `load` asks for."""
    own: Frozen = settings.only(get_type_hints(stage_module(name).load)["settings"])
    return own


def stage_module(name: str) -> ModuleType:
    return import_module(f"services.{name}.stage")
