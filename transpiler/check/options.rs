//! What a module's pragmas, or a command line, can choose.

macro_rules! named {
    ($(#[$about:meta])* $enumeration:ident { $($variant:ident = $name:literal,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $enumeration { $($variant,)* }

        impl $enumeration {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            pub fn named(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|it| it.name() == name)
            }
        }
    };
}

named! {
    Extension {
        AnonymousFreeVariables = "AnonFreeVars",
        Conditionals = "CPP",
        FlexibleContexts = "FlexibleContexts",
        FlexibleInstances = "FlexibleInstances",
        FunctionalDependencies = "FunctionalDependencies",
        FunctionalPatterns = "FunctionalPatterns",
        MultipleParameters = "MultiParamTypeClasses",
        NegativeLiterals = "NegativeLiterals",
        NoAnonymousFreeVariables = "NoAnonFreeVars",
        NoDataDeriving = "NoDataDeriving",
        NoFunctionalPatterns = "NoFunctionalPatterns",
        NoImplicitPrelude = "NoImplicitPrelude",
    }
}

named! {
    /// Which names start with a capital. `curry` only warns, and `free` allows all.
    CaseMode {
        Curry = "curry",
        Free = "free",
        Haskell = "haskell",
        Prolog = "prolog",
        Goedel = "goedel",
    }
}

impl CaseMode {
    /// Whether a name that breaks it is an error.
    pub fn is_binding(self) -> bool {
        !matches!(self, Self::Curry | Self::Free)
    }
}

named! {
    /// As `-W` names it. `irregular-case-mode` is front end 2's, and covers every case mode.
    Warning {
        DisjoinedRules = "disjoined-rules",
        ImportNameShadowing = "import-name-shadowing",
        IncompletePatterns = "incomplete-patterns",
        IrregularCaseMode = "irregular-case-mode",
        MissingFields = "missing-fields",
        MissingMethods = "missing-methods",
        MissingSignatures = "missing-signatures",
        MultipleImports = "multiple-imports",
        NameShadowing = "name-shadowing",
        OrphanInstances = "orphan-instances",
        Overlapping = "overlapping",
        RedundantContext = "redundant-context",
        UnusedBindings = "unused-bindings",
        UnusedGlobalBindings = "unused-global-bindings",
    }
}

#[derive(Clone, Debug)]
pub struct Options {
    extensions: Vec<Extension>,
    pub case_mode: CaseMode,
    pub warnings: Vec<Warning>,
    /// Whether anyone will read the warnings.
    pub warns: bool,
    pub warnings_are_errors: bool,
}

impl Default for Options {
    fn default() -> Self {
        use Warning::*;
        let is_on = |it: &Warning| {
            ![ImportNameShadowing, OrphanInstances, UnusedGlobalBindings].contains(it)
        };
        Self {
            extensions: Vec::new(),
            case_mode: CaseMode::Curry,
            warnings: Warning::ALL.iter().copied().filter(is_on).collect(),
            warns: true,
            warnings_are_errors: false,
        }
    }
}

/// The options that take a value, by their letter and their name.
const WITH_VALUE: [(&str, &str); 9] = [
    ("-X", ""),
    ("-W", ""),
    ("-c", "--case-mode"),
    ("-D", ""),
    ("-O", ""),
    ("-d", ""),
    ("-v", "--verbosity"),
    ("", "--pgmF"),
    ("", "--optF"),
];

/// The values of `-O`. None changes what a program means.
const OPTIMISATIONS: [&str; 4] = [
    "desugar-newtypes",
    "inline-dictionaries",
    "remove-unused-imports",
    "add-failed-case",
];

/// These do not bear on checking.
const IGNORED: [&str; 12] = [
    "-F",
    "--cpp",
    "-e",
    "--extended",
    "-q",
    "--no-verb",
    "-f",
    "--force",
    "--no-intf",
    "--no-outdir",
    "--no-subdir",
    "--origin-pragmas",
];

impl Options {
    pub fn enable(&mut self, extension: Extension) {
        self.extensions.push(extension);
    }

    pub fn has(&self, extension: Extension) -> bool {
        use Extension::*;
        let is_named = |it| self.extensions.contains(&it);
        match extension {
            AnonymousFreeVariables => !is_named(NoAnonymousFreeVariables),
            FunctionalPatterns => !is_named(NoFunctionalPatterns),
            MultipleParameters => is_named(extension) || is_named(FunctionalDependencies),
            NoDataDeriving => is_named(extension) || is_named(NoImplicitPrelude),
            _ => is_named(extension),
        }
    }

    /// Takes one option, and its value from `rest` if the word itself lacks it. Returns whether that is
    /// an option which a module may set.
    pub fn take<'a>(&mut self, word: &'a str, rest: &mut impl Iterator<Item = &'a str>) -> bool {
        for (letter, name) in WITH_VALUE {
            let short = word.strip_prefix(letter).filter(|_| !letter.is_empty());
            let long = word.strip_prefix(name).filter(|_| !name.is_empty());
            let value = match (short, long) {
                (Some(""), _) | (_, Some("")) => rest.next(),
                (Some(value), _) => Some(value),
                (_, Some(tail)) if tail.starts_with('=') => Some(&tail[1..]),
                _ => continue,
            };
            return value.and_then(|it| self.set(letter, it)).is_some();
        }
        match word {
            "--no-warn" => self.warns = false,
            "--no-overlap-warn" => self.warnings.retain(|it| *it != Warning::Overlapping),
            _ => return IGNORED.contains(&word),
        }
        true
    }

    fn set(&mut self, letter: &str, value: &str) -> Option<()> {
        match (letter, value) {
            ("-X", _) => self.enable(Extension::named(value)?),
            ("-c", _) => self.case_mode = CaseMode::named(value)?,
            ("-W", "all") => self.warnings = Warning::ALL.into(),
            ("-W", "none") => self.warnings.clear(),
            ("-W", "error") => self.warnings_are_errors = true,
            ("-W", _) if let Some(name) = value.strip_prefix("no-") => {
                let warning = Warning::named(name)?;
                self.warnings.retain(|it| *it != warning);
            }
            ("-W", _) => self.warnings.push(Warning::named(value)?),
            ("-O", _) if !OPTIMISATIONS.contains(&value.trim_start_matches("no-")) => return None,
            ("-d", _) if !value.starts_with("dump-") => return None,
            ("-v", _) if !["0", "1"].contains(&value) => return None,
            _ => {}
        }
        Some(())
    }
}
