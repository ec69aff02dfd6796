"""The image of a system under an affine map, by three routes that take turns."""
