"""The statements of the paper, each a short function; verifying them for one size or for many."""
