"""ONNX Runtime, with its telemetry off. No other module imports it."""

import os
from pathlib import Path
from typing import TypeAlias

from shared.contracts.errors import UnavailableError

# Otherwise the import writes a device id into the home folder, and reports it to Microsoft.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"

import onnxruntime

Session: TypeAlias = onnxruntime.InferenceSession

MODEL_FILE = "model.onnx"
TOKENIZER_FILE = "tokenizer.json"


def open_shipped(folder: Path) -> Session:
    """A model that comes in the package, with its tokenizer beside it."""
    for name in (MODEL_FILE, TOKENIZER_FILE):
        if not (folder / name).is_file():
            raise UnavailableError(f"{folder / name} is missing. Install Askline again.")
    return open_session(folder / MODEL_FILE)


def open_session(model: Path | bytes, plan_memory: bool = True) -> Session:
    """A session on one thread. More cores are used by more processes, and it survives a fork."""
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_mem_pattern = plan_memory
    return onnxruntime.InferenceSession(
        model,
        options,
        providers=["CPUExecutionProvider"],
        # Fused, a sum and its normalisation are not vectorised, and cost an eighth more.
        disabled_optimizers=["SkipLayerNormFusion"],
    )
