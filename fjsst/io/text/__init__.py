"""Instances as plain numbers: FJSPLIB and classic job-shop text."""
