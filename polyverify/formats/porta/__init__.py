"""The `.ieq` and `.poi` files of PORTA, with the further keywords of PANDA."""
