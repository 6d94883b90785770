//! The names of the library that the compiler knows. A test finds each of them there.
//!
//! Curry that the compiler writes as text is not listed: the front end checks that.

use std::fmt::{self, Display, Formatter};

pub const PRELUDE: &str = "Prelude";
/// A module that imports this is *cold*. It is an import, since FlatCurry and ICurry keep no pragmas.
pub const COLD: &str = "Sprite.Cold";
/// A module that imports this is cold too, and is part of what runs tests.
pub const HARNESS: &str = "Sprite.Harness";
/// What a typed expression is wrapped in.
pub const PROMPT: &str = "Sprite.Prompt";

/// What the name of a *supplier* starts with: a module that has the externals of a package's module.
pub const SUPPLIERS: &str = "Sprite.Externals.";

/// Modules that export what others define, each with one of those. Code that was compiled against
/// another library, or an earlier one of ours, names those things as their own.
pub const MOVED: [(&str, &str); 5] = [
    ("Control.SetFunctions", "Control.Search.SetFunctions"),
    ("Control.AllValues", "Control.Search.AllValues"),
    ("Control.AllValues", "Control.Search.Unsafe"),
    ("Test.Prop.Types", "Test.Prop.Tree"),
    ("Text.Show", PRELUDE),
];

/// Modules that the library serves only if the user has none. They are packages' too.
pub const YIELDING: [&str; 2] = ["Control.AllValues", "Control.Search.SearchTree.Generators"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Type,
    Constructor,
    /// A type or a constructor that is part of the language, and that no module declares.
    Syntax,
    Class,
    Function,
    /// An external function that the compiler itself implements.
    Intrinsic,
}

macro_rules! builtins {
    ($($module:literal { $($kind:ident { $($builtin:ident = $name:literal,)* })* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Builtin { $($($($builtin,)*)*)* }

        impl Builtin {
            pub const ALL: &[Self] = &[$($($(Self::$builtin,)*)*)*];

            /// Whatever its kind: no two in the table have one name.
            pub fn named(module: &str, name: &str) -> Option<Self> {
                match module {
                    $($module => match name {
                        $($($name => Some(Self::$builtin),)*)*
                        _ => None,
                    },)*
                    _ => None,
                }
            }

            fn row(self) -> (Kind, &'static str, &'static str) {
                match self { $($($(Self::$builtin => (Kind::$kind, $module, $name),)*)*)* }
            }
        }
    };
}

builtins! {
    "Prelude" {
        Type {
            Bool = "Bool", Int = "Int", Char = "Char", Float = "Float", Ordering = "Ordering",
            Io = "IO",
        }
        Syntax {
            List = "[]", Cons = ":", Unit = "()", Pair = "(,)", Arrow = "(->)",
            TypeApplication = "Apply",
        }
        Constructor {
            False = "False", True = "True", Nothing = "Nothing", Just = "Just",
            IoError = "IOError", UserError = "UserError", FailError = "FailError",
            NondetError = "NondetError",
        }
        Class {
            Data = "Data", Eq = "Eq", Read = "Read", Show = "Show", Num = "Num", Real = "Real",
            Integral = "Integral", Fractional = "Fractional", Floating = "Floating",
            RealFrac = "RealFrac", Monoid = "Monoid", Functor = "Functor",
            Applicative = "Applicative", Alternative = "Alternative", Monad = "Monad",
            MonadFail = "MonadFail", Ord = "Ord", Enum = "Enum", Bounded = "Bounded",
        }
        Function {
            Identity = "id", Not = "not", Otherwise = "otherwise", Error = "error", Dollar = "$",
            Choice = "?", Cond = "cond", Guard = "&>", Solve = "solve", Unknown = "unknown",
            AnyValue = "aValue", Unify = "=:=", Match = "=:<=", StrictEqual = "===", Equal = "==",
            Unequal = "/=", Equate = "equate", EquateFloats = "equateFloats",
            ReadsPrec = "readsPrec", ShowsPrec = "showsPrec", Flip = "flip", Map = "map",
            ConcatMap = "concatMap", Foldr = "foldr", Append = "++", Bind = ">>=", Then = ">>",
            Fail = "fail", FromInt = "fromInt", FromFloat = "fromFloat", Negate = "negate",
            EnumFrom = "enumFrom", EnumFromThen = "enumFromThen", EnumFromTo = "enumFromTo",
            EnumFromThenTo = "enumFromThenTo", Conjunction = "&", EqualStrings = "eqString",
        }
        Intrinsic {
            Apply = "apply", Seq = "seq", Failed = "failed", EnsureNotFree = "ensureNotFree",
            NormalForm = "normalForm", GroundNormalForm = "groundNormalForm",
            PrimUnify = "constrEq", PrimMatch = "prim_match", Both = "prim_both",
            IsVariable = "prim_isVar", Raise = "prim_raise", NoParse = "prim_noParse",
            ReturnIo = "returnIO", BindIo = "bindIO", ThenIo = "thenIO", Catch = "catch",
            IntAdd = "prim_intAdd", IntSubtract = "prim_intSub", IntMultiply = "prim_intMul",
            IntDiv = "prim_intDiv", IntMod = "prim_intMod", IntQuot = "prim_intQuot",
            IntRem = "prim_intRem", IntEqual = "prim_intEq", IntLess = "prim_intLt",
            IntAtMost = "prim_intLe", IntToFloat = "prim_intToFloat", CharToCode = "prim_ord",
            CodeToChar = "prim_chr", FloatAdd = "prim_floatAdd", FloatSubtract = "prim_floatSub",
            FloatMultiply = "prim_floatMul", FloatDivide = "prim_floatDiv",
            FloatNegate = "prim_floatNegate", FloatSqrt = "prim_floatSqrt",
            FloatEqual = "prim_floatEq", FloatLess = "prim_floatLt", FloatAtMost = "prim_floatLe",
        }
    }
    "Control.Search.SearchTree" {
        Type {
            SearchTree = "SearchTree",
        }
        Constructor {
            TreeValue = "Value", TreeFail = "Fail", TreeOr = "Or",
        }
        Function {
            GetSearchTree = "getSearchTree",
        }
        Intrinsic {
            SomeSearchTree = "someSearchTree",
        }
    }
    "Control.Search.SetFunctions" {
        Intrinsic {
            SetValues = "prim_setValues", AllValuesForSets = "prim_allValues",
        }
    }
    "Control.Search.Unsafe" {
        Intrinsic {
            AllValues = "prim_allValues", IsVariableInSearch = "prim_isVar",
        }
    }
    "Sprite.Externals.Control.Search.SearchTree.Unsafe" {
        Intrinsic {
            IsVariableInTree = "prim_isVar",
        }
    }
    "Data.IORef" {
        Intrinsic {
            NewReference = "newIORef", ReadReference = "readIORef", WriteReference = "writeIORef",
        }
    }
    "System.IO.Unsafe" {
        Intrinsic {
            UnsafePerformIo = "unsafePerformIO", Spawn = "spawnConstraint",
            UnsafeIsVariable = "prim_isVar", IsGround = "prim_isGround",
            AreIdentical = "prim_identicalVar", CompareTerms = "prim_compareTerms",
            ShowTerm = "prim_showTerm", ShowExpression = "prim_showExpression",
        }
    }
    "Sprite.Terms" {
        Function {
            FindConstructor = "prim_findConstructor",
        }
        Intrinsic {
            Construct = "prim_construct", Deconstruct = "prim_deconstruct", Coerce = "prim_coerce",
        }
    }
    "System.IO" {
        Constructor {
            Handle = "Handle",
        }
    }
    "Curry.Compiler.Distribution" {
        Function {
            InstallDir = "prim_installDir",
        }
    }
    "Test.Prop" {
        Function {
            Equivalent = "<=>",
        }
    }
    "Test.Prop.Types" {
        Type {
            Prop = "Prop", PropIo = "PropIO",
        }
    }
}

impl Builtin {
    pub fn kind(self) -> Kind {
        self.row().0
    }

    pub fn module(self) -> &'static str {
        self.row().1
    }

    pub fn unqualified(self) -> &'static str {
        self.row().2
    }

    /// For a class or a type, such as `Prelude.Eq`.
    pub fn of_qualified(name: &str) -> Option<Self> {
        let (module, name) = name.rsplit_once('.')?;
        Self::named(module, name)
    }
}

impl Display for Builtin {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{}.{}", self.module(), self.unqualified())
    }
}
