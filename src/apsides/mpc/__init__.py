"""Reads the Minor Planet Center's files of comets and of minor planets."""

from apsides.mpc._read import read_mpc

__all__ = ["read_mpc"]
