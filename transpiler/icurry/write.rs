//! Writes a module as an ICurry term.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// As the public tool writes it: one line, and one case a function.
    Public,
    /// As the library is committed: marked as generated, and one declaration a line.
    Library,
}
