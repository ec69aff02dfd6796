"""The steps that `subset`, `equal`, `projects` and `bijection` share."""
