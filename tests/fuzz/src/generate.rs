//! Turns the fuzzer's bytes into ICurry over a few names and variables. It minds neither types nor
//! scope: finding what is wrong is the checker's job.

/// Module, name and arity.
type Symbol = (&'static str, &'static str, usize);

const OWN_FUNCTIONS: [Symbol; 4] = [
    ("M", "main", 0),
    ("M", "f", 1),
    ("M", "g", 2),
    ("M", "c", 0),
];

const LIBRARY_FUNCTIONS: [Symbol; 8] = [
    ("Prelude", "apply", 2),
    ("Prelude", "seq", 2),
    ("Prelude", "failed", 0),
    ("Prelude", "constrEq", 2),
    ("Prelude", "prim_intAdd", 2),
    ("Prelude", "prim_floatLt", 2),
    ("Prelude", "bindIO", 2),
    ("Prelude", "returnIO", 1),
];

const TYPES: [&[Symbol]; 5] = [
    &[("M", "A", 0), ("M", "B", 1), ("M", "C", 3)],
    &[("Prelude", "False", 0), ("Prelude", "True", 0)],
    &[("Prelude", "[]", 0), ("Prelude", ":", 2)],
    &[("Prelude", "(,)", 2)],
    &[("Data.Functor.Identity", "Identity", 1)],
];

const LITERALS: [&str; 8] = [
    "(IInt 0)",
    "(IInt (-1))",
    "(IInt 1073741824)",
    "(IInt 18446744073709551616)",
    "(IChar 'a')",
    "(IChar '\\1114111')",
    "(IFloat 1.5)",
    "(IFloat NaN)",
];

const DEEPEST: usize = 5;

pub fn module(choices: &[u8]) -> String {
    let mut generator = Generator(choices.iter());
    let constructors = TYPES[0].iter().map(|&c| format!("({},{})", name(c), c.2));
    let data = format!("IDataType (\"M\",\"T\",0) {}", list(constructors));
    let functions = OWN_FUNCTIONS.map(|function| {
        let (name, arity, block) = (name(function), function.2, generator.block(0));
        format!("IFunction {name} {arity} Public [] (IFuncBody {block})")
    });
    format!("IProg \"M\" [\"Prelude\"] [{data}] {}", list(functions))
}

fn name((module, name, _): Symbol) -> String {
    format!("({module:?},{name:?},0)")
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(","))
}

/// Once the bytes run out every choice is 0, which always ends a term.
struct Generator<'a>(std::slice::Iter<'a, u8>);

impl Generator<'_> {
    fn below(&mut self, limit: usize) -> usize {
        self.0.next().map_or(0, |&byte| usize::from(byte) % limit)
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    fn several(&mut self, limit: usize, mut item: impl FnMut(&mut Self) -> String) -> String {
        list((0..self.below(limit)).map(|_| item(self)))
    }

    fn variable(&mut self) -> usize {
        1 + self.below(4)
    }

    fn path(&mut self) -> String {
        self.several(4, |this| this.below(3).to_string())
    }

    fn block(&mut self, depth: usize) -> String {
        let declarations = self.several(3, |this| {
            format!(
                "{} {}",
                this.pick(&["IFreeDecl", "IVarDecl"]),
                this.variable()
            )
        });
        let assignments = self.several(5, |this| match this.below(4) {
            3 => format!(
                "INodeAssign {} {} {}",
                this.variable(),
                this.path(),
                this.expression(0)
            ),
            _ => format!("IVarAssign {} {}", this.variable(), this.expression(0)),
        });
        format!(
            "(IBlock {declarations} {assignments} ({}))",
            self.statement(depth)
        )
    }

    fn statement(&mut self, depth: usize) -> String {
        match self.below(if depth < DEEPEST { 4 } else { 2 }) {
            0 => "IExempt".into(),
            1 => format!("IReturn {}", self.expression(0)),
            2 => {
                let constructors = self.pick(&TYPES);
                let branches = self.several(4, |this| {
                    let matched = this.pick(constructors);
                    format!(
                        "IConsBranch {} {} {}",
                        name(matched),
                        matched.2,
                        this.block(depth + 1)
                    )
                });
                format!("ICaseCons {} {branches}", self.variable())
            }
            _ => {
                let branches = self.several(4, |this| {
                    format!(
                        "ILitBranch {} {}",
                        this.pick(&LITERALS),
                        this.block(depth + 1)
                    )
                });
                format!("ICaseLit {} {branches}", self.variable())
            }
        }
    }

    fn expression(&mut self, depth: usize) -> String {
        match self.below(if depth < DEEPEST { 8 } else { 4 }) {
            0 => format!("(ILit {})", self.pick(&LITERALS)),
            1 => format!("(IVar {})", self.variable()),
            2 => format!("(IVarAccess 0 [{}])", self.below(2)),
            3 => format!("(IVarAccess {} {})", self.below(5), self.path()),
            4 => format!(
                "(IOr {} {})",
                self.expression(depth + 1),
                self.expression(depth + 1)
            ),
            5 => self.call("IF", &OWN_FUNCTIONS, depth),
            6 => self.call("IF", &LIBRARY_FUNCTIONS, depth),
            _ => {
                let constructors = self.pick(&TYPES);
                self.call("IC", constructors, depth)
            }
        }
    }

    fn call(&mut self, kind: &str, symbols: &[Symbol], depth: usize) -> String {
        let symbol = self.pick(symbols);
        let count = if self.below(8) == 7 {
            self.below(5)
        } else {
            symbol.2
        };
        let missing = self.pick(&[0, 0, 1, 2]).min(count);
        let arguments = list((missing..count).map(|_| self.expression(depth + 1)));
        match missing {
            0 => format!("({kind}Call {} {arguments})", name(symbol)),
            _ => format!("({kind}PCall {} {missing} {arguments})", name(symbol)),
        }
    }
}
