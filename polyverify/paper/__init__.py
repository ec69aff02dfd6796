"""All that is about Faenza and Kaibel's *Extended Formulations for Packing and Partitioning Orbitopes*."""
