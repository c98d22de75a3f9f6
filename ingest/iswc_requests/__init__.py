"""A publisher asks agencies for the ISWCs of its catalogue, and takes in their answers."""
