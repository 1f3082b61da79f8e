"""A stand-in for the part of SageMath that an exported script uses."""
