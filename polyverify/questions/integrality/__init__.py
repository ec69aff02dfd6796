"""What `is_integral` and `is_ideal` share. Integral is ideal with every variable marked."""
