"""The exceptions and the warnings."""


class Error(Exception):
    """The base of this package's exceptions."""


class CompileError(Error):
    """The compiler has refused a module. The message is all that it said."""


class LoadError(Error):
    """A file is no library that this package can use on this machine."""


class CurryError(Error):
    """A search has ended by `error`, an uncaught IO error, `exitWith`, a wrong option or a full heap."""


class CompileWarning(UserWarning):
    """What the compiler said about a module that it did build."""


class SuspensionWarning(RuntimeWarning):
    """A part of a search waited for a variable that nothing binds, so values may be missing."""
