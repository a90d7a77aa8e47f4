"""Lets programs that others wrote judge the bytes that agnss sends. docs/proof.md describes the checks.

Nothing here calls agnss's code, apart from `product`, which runs it to get the bytes.
"""
