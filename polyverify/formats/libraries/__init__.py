"""Models of other libraries, one module each. A module is loaded only for its library's own object."""
