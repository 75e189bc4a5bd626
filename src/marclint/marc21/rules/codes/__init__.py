"""MRC1XX: standard numbers, addresses and codes from the MARC lists."""
