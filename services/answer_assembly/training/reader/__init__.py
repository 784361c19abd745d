"""Trains the reader with PyTorch, and exports it to ONNX."""
