//! The goal of a library: a function from the index of an export to that export.

use sprite_formats::icurry::{
    Assignment, Block, Expression, Literal, LiteralBranch, Name, Statement, SymbolKind,
};
use sprite_source::{Diagnostic, Span};

use super::check::References;
use super::{CSource, Definition, Files, Function, Modules, Program, goal};

pub struct Exports {
    /// None takes a dictionary.
    pub functions: Vec<Name>,
    /// Those that the host may make, whether or not any function names them.
    pub constructors: Vec<Name>,
    /// It is pasted into the program before the externals, whose macros it must not see.
    pub c: CSource,
}

impl Exports {
    /// The C variable that holds the symbol of one of `constructors`.
    pub fn symbol_variable(index: usize) -> String {
        format!("sp_symbol_of_{index}")
    }
}

impl Modules {
    pub fn link_library(
        &self,
        exports: &Exports,
        files: &mut dyn Files,
    ) -> Result<Program, Diagnostic> {
        let (mut references, mut branches, span) =
            (References::default(), Vec::new(), Span::default());
        for (index, name) in exports.functions.iter().enumerate() {
            let symbol = self
                .function(name)
                .ok_or_else(|| self.unknown(SymbolKind::Function, name))?;
            references.add_function(symbol);
            branches.push(LiteralBranch {
                literal: Literal::Int(index.into()),
                block: Block::returning(goal::call(symbol, Vec::new())),
                span,
            });
        }
        let mut symbols = Vec::new();
        for (index, name) in exports.constructors.iter().enumerate() {
            let found = self.constructor(name);
            let (data, _) = found.ok_or_else(|| self.unknown(SymbolKind::Constructor, name))?;
            let has_symbol = !self.is_newtype(name);
            if has_symbol {
                references.add_type(&data)?;
            }
            symbols.push((index.to_string(), has_symbol.then(|| name.clone())));
        }
        let function = |name: &str, arity, block| Function {
            name: Name::new(&self.root().name, name),
            arity,
            is_exported: true,
            is_cold: false,
            definition: Definition::Block(block),
        };
        let by_index = Block {
            assignments: vec![Assignment::new(
                1,
                Expression::Variable(0, vec![0], span),
                span,
            )],
            statement: Statement::LiteralCase(1, branches, span),
            ..Block::EXEMPT
        };
        let select = function("select", 1, by_index);
        let waiting = Expression::call(
            SymbolKind::Function,
            select.name.clone(),
            1,
            Vec::new(),
            span,
        );
        let goal = function("goal", 0, Block::returning(waiting));
        let mut program = self.gather(
            goal.name.clone(),
            vec![goal, select],
            true,
            references,
            files,
        )?;
        program.c.constructors.extend(symbols);
        program.c.sources.insert(0, exports.c.clone());
        Ok(program)
    }
}
