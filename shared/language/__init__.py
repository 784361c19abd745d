"""English: sentences, terms, names, WordNet and relations between words."""
