"""The Question Prediction Language Model (Pizzato 2009): sentences as triples Q(W) -> A."""
