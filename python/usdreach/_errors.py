"""The exceptions."""


class Error(Exception):
    """usdreach gave no result: it could not be started or write a file, or it was killed."""


class UsageError(Error, ValueError):
    """An argument or the configuration is wrong, or a path given does not exist."""
