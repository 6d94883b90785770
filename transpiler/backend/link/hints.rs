//! Notes on a module that was not found.

use sprite_source::suggestion;

/// Modules from before 2021, or of packages that `base` has taken in, and what serves today.
const SUCCESSORS: &[(&[&str], &str)] = &[
    (
        &["AllSolutions", "Control.AllSolutions"],
        "Control.Search.AllValues",
    ),
    (&["Findall", "Control.Findall"], "Control.Search.Unsafe"),
    (&["SetFunctions"], "Control.Search.SetFunctions"),
    (
        &["SearchTree", "Control.SearchTree"],
        "Control.Search.SearchTree",
    ),
    (
        &["ValueSequence", "Control.ValueSequence"],
        "Control.Search.SearchTree",
    ),
    (&["Unsafe"], "System.IO.Unsafe"),
    (&["Debug"], "Debug.Trace"),
    (&["Distribution"], "Curry.Compiler.Distribution"),
    (&["Read", "ReadNumeric"], "Numeric"),
    (&["ShowS"], "Text.Show"),
    (&["Sort", "Data.Sort"], "Data.List"),
    (&["System"], "System.Environment"),
    (&["Float", "Integer", "Constraint"], "Prelude"),
    (&["EasyCheck", "Test.EasyCheck"], "Test.Prop"),
];

/// Modules that many programs take for standard, and the public package that has each.
const PACKAGES: &[(&str, &str)] = &[
    ("AbstractCurry.Types", "abstract-curry"),
    ("Combinatorial", "combinatorial"),
    ("Control.AllSolutions", "searchtree"),
    ("Control.Findall", "searchtree"),
    ("Control.Monad.Trans.State", "transformers"),
    ("Control.SearchTree", "searchtree"),
    ("Data.Array", "array"),
    ("Data.FiniteMap", "finite-map"),
    ("Data.Global", "global"),
    ("Data.Map", "containers"),
    ("Data.Queue", "queue"),
    ("Data.Set", "containers"),
    ("Data.Time", "time"),
    ("Debug.Profile", "profiling"),
    ("FlatCurry.Types", "flatcurry"),
    ("JSON.Data", "json"),
    ("JSON.Parser", "json"),
    ("Network.Socket", "socket"),
    ("ReadShowTerm", "read-legacy"),
    ("System.Directory", "directory"),
    ("System.FilePath", "filepath"),
    ("System.IOExts", "io-extra"),
    ("System.Process", "process"),
    ("System.Random", "random"),
    ("Test.EasyCheck", "easycheck"),
    ("Text.CSV", "csv"),
    ("Text.Pretty", "wl-pprint"),
    ("XML", "xml"),
];

/// `packages` are those that the index has it in.
pub fn module_hints(wanted: &str, known: &[&str], packages: &[String]) -> Vec<String> {
    // Programs from before 2021 import `List` and `Directory`.
    let ends_so = |name: &str| name.rsplit_once('.').is_some_and(|it| it.1 == wanted);
    let known = known
        .iter()
        .copied()
        .filter(|it| !it.starts_with("Sprite."));
    let successor = SUCCESSORS.iter().find(|(old, _)| old.contains(&wanted));
    let moved = match successor {
        Some((_, new)) => Some(format!("most of what it held is now in `{new}`")),
        None => (known.clone().filter(|name| ends_so(name)).min())
            .map(|name| format!("there is a module `{name}`")),
    };
    let common = (PACKAGES.iter())
        .find(|(module, _)| *module == wanted || moved.is_none() && ends_so(module));
    let mut owners = Vec::from_iter(common.copied());
    owners.extend(
        packages
            .iter()
            .map(|it| (wanted, &**it))
            .filter(|it| Some(it) != common),
    );
    let packaged = owners.into_iter().take(3).map(|(module, package)| {
        format!("the package {package} has `{module}`: run `sprite-cc --add {package}`")
    });
    let near = suggestion(wanted, known);
    near.into_iter().chain(moved).chain(packaged).collect()
}
