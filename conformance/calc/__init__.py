"""One sample worked through step by step (`sample`), or one planned (`plan`)."""
