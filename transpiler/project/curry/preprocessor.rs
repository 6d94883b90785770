//! The preprocessor that a module asks for with `-F --pgmF=PROGRAM`, such as `currypp`.
//!
//! We run it in the front end's place, since what it writes may import more modules. It gets a copy:
//! `currypp` overwrites the file that it is given while it works.

use std::ffi::OsString;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{env, path};

use sprite_host::tool::{self, Tool};
use sprite_host::{Host, files};
use sprite_source::{Diagnostic, Source, Span};
use sprite_syntax::{blanks, pragmas};

use crate::cpmrc::Settings;
use crate::curry::{CheckedModule, CurryModule};

pub const CURRYPP: &str = "currypp";
pub const HOW_TO_GET_CURRYPP: &str = "to get it, run `sprite-cc --add currypp`, and then `sprite-cc -o ~/.cpm/bin/currypp` in its folder under ~/.cpm/packages";

pub struct Request<'a> {
    pub program: &'a str,
    pub options: Vec<&'a str>,
    program_place: Range<usize>,
    /// Of all the words that make the request.
    places: Vec<Range<usize>>,
}

impl<'a> Request<'a> {
    pub fn of(code: &'a str) -> Option<Request<'a>> {
        let (mut is_asked, mut program) = (false, None);
        let (mut options, mut places) = (Vec::new(), Vec::new());
        for word in pragmas::options(code) {
            match word.text.split_once('=') {
                None if word.text == "-F" => is_asked = true,
                Some(("--pgmF", name)) => program = Some((name, word.place.clone())),
                Some(("--optF", option)) => options.push(option),
                _ => continue,
            }
            places.push(word.place);
        }
        let (program, program_place) = program.filter(|_| is_asked)?;
        Some(Request {
            program,
            options,
            program_place,
            places,
        })
    }

    /// Where it names the program.
    pub fn place(&self) -> Span {
        Span::new(self.program_place.start, self.program_place.end)
    }

    fn find(&self, module: &CurryModule) -> Result<Tool, Diagnostic> {
        let installed = || Tool::at(&Settings::read()?.programs.join(self.program));
        Tool::find(self.program).or_else(installed).ok_or_else(|| {
            let message = format!("cannot find the preprocessor `{}` on PATH", self.program);
            let mut error = Diagnostic::error(message).at(&module.source, self.place());
            error
                .notes
                .extend((self.program == CURRYPP).then(|| HOW_TO_GET_CURRYPP.into()));
            error
        })
    }
}

/// What the preprocessor makes of the module, if it asks for one. `folders` hold its imports.
pub fn run(
    host: &Host,
    module: &CurryModule,
    folders: &[PathBuf],
) -> Result<Option<CurryModule>, Diagnostic> {
    let Some(request) = Request::of(&module.code) else {
        return Ok(None);
    };
    let preprocessor = request.find(module)?;
    let folders = Vec::from_iter(
        folders
            .iter()
            .filter_map(|it| path::absolute(Path::new(".").join(it)).ok()),
    );
    let (copy, input, output) = (module.file_name(), "input", "output");
    let key = (&preprocessor, &copy, &module.code, &folders);
    let entry = host.cache()?.entry("preprocessed", key, |folder| {
        host.reporter
            .stage(&format!("preprocessing {}", module.name));
        for name in [&copy, input] {
            files::write(&folder.join(name), &*module.code)?;
        }
        let path = env::join_paths([folder].into_iter().chain(folders.iter().map(|it| &**it)));
        let mut command = preprocessor.command();
        command
            .arg(folder.join(&copy))
            .args([input, output])
            .args(&request.options);
        command
            .current_dir(folder)
            .env("CURRYPATH", path.unwrap_or(OsString::new()));
        host.reporter.command(&command);
        let report = tool::run(&mut command)?;
        if report.succeeded && folder.join(output).is_file() {
            return Ok(());
        }
        let path = &module.source.path;
        let text = report
            .text
            .replace(&*folder.join(&copy).to_string_lossy(), path);
        Err(Diagnostic::error(format!(
            "{} rejects {path}\n{}",
            request.program,
            text.trim_end()
        )))
    })?;
    let mut code = files::read(&entry.join(output))?.text.into_owned();
    for place in Request::of(&code).map_or(Vec::new(), |again| again.places) {
        code.replace_range(place.clone(), &blanks(&code[place]));
    }
    let source = Source::new(module.source.path.clone(), code);
    Ok(Some(CurryModule {
        is_of_user: module.is_of_user,
        ..CurryModule::plain(&module.name, source)
    }))
}

/// The warning about a default rule `f'default` that is left in a module after preprocessing. One that
/// the module mentions elsewhere is meant as an ordinary function.
pub fn unprocessed_default_rule(checked: &CheckedModule) -> Option<Diagnostic> {
    let CurryModule { code, source, .. } = &checked.module;
    // A literate module's code has a margin.
    let starts_line = |at: usize| {
        let mut before = code[..at].chars().rev().take_while(|it| *it != '\n');
        before.all(char::is_whitespace)
    };
    let names = checked.interface().values.keys();
    let rules = names
        .filter(|it| it.ends_with("'default"))
        .filter_map(|name| {
            let places = Vec::from_iter(code.match_indices(&**name).map(|it| it.0));
            let is_unused = places.iter().all(|&it| starts_line(it));
            Some((*places.first().filter(|_| is_unused)?, name.len()))
        });
    let (start, length) = rules.min().filter(|_| checked.module.is_of_user)?;
    let advice = format!(
        "it is an ordinary function unless the module starts with\n\
         {{-# OPTIONS_FRONTEND -F --pgmF={CURRYPP} --optF=defaultrules #-}}"
    );
    let warning = Diagnostic::warning("nothing will process this default rule");
    Some(
        warning
            .at(source, Span::new(start, start + length))
            .with_note(advice),
    )
}
