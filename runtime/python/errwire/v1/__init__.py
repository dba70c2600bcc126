"""The code for errwire's .proto files, which the code for a catalog imports."""
