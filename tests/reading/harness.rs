//! Projects in memory, over a library small enough to show in a snapshot.
//!
//! In a file's text `@f` is short for the name `f` of the module `M`, and `@Prelude/f` for that of
//! another module.

use sprite_backend::link::{Files, Form, Format, Input, Library, Lookup, Modules};
use sprite_source::{Diagnostic, File, Source};

const PRELUDE: &str = r#"Prog "Prelude" []
  [Type @Prelude/Bool Public [] [Cons @Prelude/False 0 Public [], Cons @Prelude/True 0 Public []],
   Type @Prelude/Maybe Public [] [Cons @Prelude/Nothing 0 Public [], Cons @Prelude/Just 1 Public []],
   TypeNew @Prelude/Sum Public [] (NewCons @Prelude/Sum Public (TVar 0))]
  [Func @Prelude/hidden 0 Private (TVar 0) (Rule [] (Lit (Intc 0))),
   Func @Prelude/id 1 Public (TVar 0) (Rule [1] (Var 1)),
   Func @Prelude/\\\\ 2 Public (TVar 0) (Rule [1,2] (Var 1)),
   Func @Prelude/_inst#Prelude.Eq#[] 0 Public (TVar 0) (Rule [] (Lit (Intc 2021))),
   Func @Prelude/_inst#Prelude.Ord#[]#0## 0 Public (TVar 0) (Rule [] (Lit (Intc 2025))),
   Func @Prelude/apply 2 Public (TVar 0) (External "Prelude.apply"),
   Func @Prelude/putChar 1 Public (TVar 0) (External "Prelude.putChar")] []"#;

const SET_FUNCTIONS: &str = r#"Prog "Control.Search.SetFunctions" [] []
  [Func @Control.Search.SetFunctions/set0 1 Public (TVar 0) (Rule [1] (Var 1))] []"#;

const OLD_SET_FUNCTIONS: &str =
    r#"Prog "Control.SetFunctions" ["Control.Search.SetFunctions"] [] [] []"#;

const TERMS: &str = r#"Prog "Sprite.Terms" [] []
  [Func @Sprite.Terms/prim_findConstructor 3 Public (TVar 0) (External "")] []"#;

const UNSAFE: &str = r#"Prog "System.IO.Unsafe" [] [] [] []"#;

static LIBRARY: Library = Library {
    names: &[
        "Prelude",
        "Control.Search.SetFunctions",
        "Control.SetFunctions",
        "Sprite.Terms",
        "System.IO.Unsafe",
    ],
    module: |name| {
        let position = LIBRARY.names.iter().position(|it| *it == name).unwrap();
        let text = [PRELUDE, SET_FUNCTIONS, OLD_SET_FUNCTIONS, TERMS, UNSAFE][position];
        Input::compiled(
            Source::new("Library.fcy", expand("Library.fcy", text)),
            Format::FlatCurry,
        )
    },
    runtime: &[File {
        path: "prim_io.c",
        text: "SP_ACTION(Prelude_putChar, 1) {}",
    }],
    c: &[],
};

/// Its first file is the root.
pub struct Project(Vec<Source>);

impl Project {
    pub fn new(files: &[(&str, &str)]) -> Project {
        let source = |&(path, text): &(&str, &str)| Source::new(path, expand(path, text));
        Project(files.iter().map(source).collect())
    }

    fn file(&self, path: &str) -> Option<Source> {
        self.0.iter().find(|source| source.path == path).cloned()
    }

    fn input(&self, source: Source) -> Input {
        let form = match source.path.strip_suffix(".fcy") {
            Some(stem) => self
                .file(&format!("{stem}.curry"))
                .map_or(Form::Compiled(Format::FlatCurry), Form::External),
            None => Form::Compiled(Format::ICurry),
        };
        Input { source, form }
    }

    pub fn load(&mut self, library: Library) -> Result<Modules, Diagnostic> {
        Modules::load(self.input(self.0[0].clone()), library, self)
    }

    pub fn load_with_small_library(&mut self) -> Result<Modules, Diagnostic> {
        self.load(LIBRARY)
    }

    /// The files, and below them what `stage` makes of them.
    fn show(
        mut self,
        stage: impl Fn(Modules, &mut Project) -> Result<String, Diagnostic>,
    ) -> String {
        let loaded = self.load_with_small_library();
        let output = loaded.and_then(|modules| stage(modules, &mut self));
        let show = |file: &Source| format!("----- {}\n{}\n\n", file.path, file.text);
        let files: String = self.0.iter().map(show).collect();
        format!(
            "{files}----- output\n{}",
            output.unwrap_or_else(|error| error.to_string())
        )
    }
}

impl Files for Project {
    fn module(&mut self, name: &str) -> Result<Lookup<Input>, Diagnostic> {
        let places = vec![format!("{name}.icy"), format!("{name}.fcy")];
        Ok(match places.iter().find_map(|path| self.file(path)) {
            Some(source) => Lookup::Found(self.input(source)),
            None => Lookup::Missing(places),
        })
    }

    fn c_file(&mut self, module: &str) -> Result<Lookup<Source>, Diagnostic> {
        let path = format!("{module}.c");
        Ok(self
            .file(&path)
            .map_or(Lookup::Missing(vec![path]), Lookup::Found))
    }

    fn module_names(&mut self) -> Vec<String> {
        let stems = self
            .0
            .iter()
            .filter_map(|source| source.path.rsplit_once('.'));
        stems.map(|(stem, _)| stem.into()).collect()
    }
}

fn expand(path: &str, text: &str) -> String {
    let index = if path.ends_with(".icy") { ",0" } else { "" };
    let mut pieces = text.split('@');
    let mut expanded = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (name, rest) = piece.split_once(' ').expect("a blank ends each name");
        let (module, name) = name.split_once('/').unwrap_or(("M", name));
        expanded += &format!("(\"{module}\",\"{name}\"{index}) {rest}");
    }
    expanded
}

pub fn link_goal(goal: &str, files: &[(&str, &str)]) -> String {
    Project::new(files).show(|modules, project| Ok(modules.link(goal, project)?.to_string()))
}

pub fn link(files: &[(&str, &str)]) -> String {
    link_goal("main", files)
}

pub fn link_icurry(text: &str) -> String {
    link(&[("M.icy", text)])
}

/// Links a program whose `main` passes the function `f`, of two arguments and with this block.
pub fn link_block(block: &str) -> String {
    link_icurry(&format!(
        "(IProg \"M\" [\"Prelude\"] [] [\n  \
         (IFunction @main 0 Public [] (IFuncBody (IBlock [] [] (IReturn (IFPCall @f 2 []))))),\n  \
         (IFunction @f 2 Public [] (IFuncBody\n    {block}))])"
    ))
}

/// A FlatCurry module of one function `f`, of two parameters and with this body.
pub fn flat_function(body: &str) -> String {
    format!("Prog \"M\" [\"Prelude\"] [] [Func @f 2 Public (TVar 0) (Rule [1,2]\n  ({body}))] []")
}

/// The module's stages up to ICurry, readably.
pub fn dump(path: &str, text: &str) -> String {
    Project::new(&[(path, text)]).show(|modules, _| {
        modules.write()?;
        let stages = modules
            .dump_flatcurry()
            .into_iter()
            .chain([modules.dump_icurry()]);
        Ok(stages.collect::<Vec<_>>().join("\n----- ICurry\n"))
    })
}

pub fn write(path: &str, text: &str) -> String {
    Project::new(&[(path, text)]).show(|modules, _| modules.write())
}
