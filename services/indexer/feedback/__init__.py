"""Feedback on answers, and the questions that went unanswered."""
