"""Questions about people, organisations and concepts, scored by nuggets."""
