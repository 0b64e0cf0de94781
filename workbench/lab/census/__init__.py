"""Every graph of an order, up to isomorphism."""
