//! `tests/dialects` holds one program as each generation of the public tools writes it.

use std::fs;

use sprite_backend::link::Modules;
use sprite_cc::embedded;
use sprite_formats::icurry::Function;
use sprite_formats::read;
use sprite_source::Source;

use crate::harness::Project;

const FILES: [&str; 6] = [
    "flat-2021/Tour.fcy",
    "flat-today/Tour.fcy",
    "icurry-2021/Tour.icy",
    "icurry-nolifting/Tour.icy",
    "icurry-optvardecls/Tour.icy",
    "icurry-today/Tour.icy",
];

fn text(file: &str) -> String {
    fs::read_to_string(format!(
        "{}/tests/dialects/{file}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

fn load(path: &str, text: &str) -> Modules {
    let loaded = Project::new(&[(path, text)]).load(sprite_cc::embedded::library());
    loaded.unwrap_or_else(|error| panic!("{error}"))
}

fn written(path: &str, text: &str) -> String {
    load(path, text)
        .write()
        .unwrap_or_else(|error| panic!("{error}"))
}

/// Only `Tour`'s own functions have the indices that the public tool gave them.
fn without_library_indices(icurry: &str) -> String {
    let mut pieces = icurry.trim_end().split("Call (\"");
    let mut kept = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let is_function = kept.ends_with("IF") || kept.ends_with("IFP");
        let (name, rest) = piece.split_once(") ").unwrap();
        let bare = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let name = if is_function && !name.starts_with("Tour") {
            bare
        } else {
            name
        };
        kept += &format!("Call (\"{name}) {rest}");
    }
    kept
}

#[test]
fn every_goal_links_from_every_dialect() {
    for file in FILES {
        let modules = load(file, &text(file));
        for goal in ["classes", "literals", "matching", "sharing", "search"] {
            let program = modules.link(goal, &mut Project::new(&[]));
            let program = program.unwrap_or_else(|error| panic!("{error}"));
            assert_eq!(
                program.functions[0].name.to_string(),
                format!("Tour.{goal}")
            );
        }
    }
}

#[test]
fn what_is_written_reads_back_and_is_written_the_same() {
    for file in FILES {
        let once = written(file, &text(file));
        assert_eq!(written("Tour.icy", &once), once, "{file}");
    }
}

#[test]
fn icurry_is_written_as_the_public_tool_wrote_it() {
    for file in FILES.iter().filter(|file| file.ends_with(".icy")) {
        let original = text(file);
        let ours = written(file, &original);
        // Floats and control characters have several spellings.
        let comparable = |text: &str| -> Vec<String> {
            let text = without_library_indices(text);
            let functions = text.split("(IFunction");
            let plain = functions.filter(|f| !f.contains("\"floats\"") && !f.contains("\"chars\""));
            plain.map(String::from).collect()
        };
        for (ours, theirs) in comparable(&ours).iter().zip(&comparable(&original)) {
            assert_eq!(ours, theirs, "{file}");
        }
        assert_eq!(
            load(file, &ours).dump_icurry(),
            load(file, &original).dump_icurry()
        );
    }
}

#[test]
fn flatcurry_gives_the_public_functions_that_the_public_tool_gave() {
    let interface = |text: String| -> Vec<_> {
        let module = read::icurry(&Source::new("Tour.icy", text)).unwrap();
        let public = module.functions.into_iter().filter(|f| f.public);
        public
            .map(
                |Function {
                     name,
                     arity,
                     demanded,
                     ..
                 }| (name, arity, demanded),
            )
            .collect()
    };
    for generation in ["2021", "today"] {
        let ours = written("Tour.fcy", &text(&format!("flat-{generation}/Tour.fcy")));
        assert_eq!(
            interface(ours),
            interface(text(&format!("icurry-{generation}/Tour.icy")))
        );
    }
}

#[test]
fn a_file_saved_otherwise_reads_the_same() {
    for file in ["flat-today/Tour.fcy", "icurry-today/Tour.icy"] {
        let clean = text(file);
        let edited = format!("\u{FEFF}-- größe\r\n{}", clean.replace(") [", ")\r\n\t["));
        let bytes: Vec<u8> = edited.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let saved = Source::from_bytes(file, &bytes).unwrap();
        assert_eq!(written(file, &saved.text), written(file, &clean));
    }
}

#[test]
fn each_library_module_can_be_written_and_read_again() {
    let library = embedded::library();
    for &name in library.names {
        let modules =
            Modules::load((library.module)(name), library, &mut Project::new(&[])).unwrap();
        let written = read::icurry(&Source::new(name, modules.write().unwrap())).unwrap();
        assert_eq!(&*written.name, name);
    }
}
