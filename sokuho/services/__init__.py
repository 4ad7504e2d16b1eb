"""The workers of `sokuho serve` and `sokuho work`.

Each module has `service(sokuho)`, which returns a `Service`, or None when it is not configured.
"""
