pub fn optimise(program: crate::ir::Program) -> crate::ir::Program {
    program
}
