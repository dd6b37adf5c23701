"""Proofs of the golden values in ball arithmetic. They import neither `reference_impl` nor `conformance`."""
